// A QuickFIX acceptor that plays an exchange's drop copy or purge port.
//
//   exchange SETTINGS
//
// Each line of input is one application message, as 35=8|17=1|... QuickFIX numbers and stores it, and sends it if the
// firm is logged on. Each line of output is "ready", "logon", "logout", "stored", or "admin" or "app" and a message received.

#include <algorithm>
#include <iostream>
#include <mutex>
#include <sstream>

#include <quickfix/Application.h>
#include <quickfix/FileStore.h>
#include <quickfix/Session.h>
#include <quickfix/SocketAcceptor.h>

static void say(std::string line) {
  static std::mutex output;
  std::replace(line.begin(), line.end(), '\x01', '|');
  std::lock_guard<std::mutex> lock(output);
  std::cout << line << std::endl;
}

class Exchange : public FIX::NullApplication {
  void onLogon(const FIX::SessionID &) override { say("logon"); }
  void onLogout(const FIX::SessionID &) override { say("logout"); }
  void fromAdmin(const FIX::Message &message, const FIX::SessionID &) noexcept override {
    say("admin " + message.toString());
  }
  void fromApp(const FIX::Message &message, const FIX::SessionID &) noexcept override {
    say("app " + message.toString());
  }
};

static FIX::Message parse(const std::string &line) {
  FIX::Message message;
  std::istringstream fields(line);
  for (std::string field; std::getline(fields, field, '|');) {
    const int tag = std::stoi(field);
    FIX::FieldMap &part = FIX::Message::isHeaderField(tag) ? message.getHeader() : static_cast<FIX::FieldMap &>(message);
    part.setField(tag, field.substr(field.find('=') + 1));
  }
  return message;
}

int main(int, char **argv) {
  FIX::SessionSettings settings(argv[1]);
  FIX::FileStoreFactory store(settings);
  Exchange exchange;
  FIX::SocketAcceptor acceptor(exchange, store, settings);
  acceptor.start();
  say("ready");
  for (std::string line; std::getline(std::cin, line);) {
    FIX::Message message = parse(line);
    FIX::Session::sendToTarget(message, *settings.getSessions().begin());
    say("stored");
  }
  acceptor.stop();
}

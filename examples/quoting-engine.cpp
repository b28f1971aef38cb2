// The part of a quoting engine that talks to quoteguard through shared memory. It quotes two series, pulls its quotes on
// a purge or when the daemon goes silent, and re-enters after a pause. It prints what it would send to its exchange.
//
//   c++ -std=c++17 -O2 -I clients/c examples/quoting-engine.cpp -o quoting-engine
//   MM01_PASSWORD=... ./quoting-engine data/shm
#include <chrono>
#include <csignal>
#include <cstdlib>
#include <iostream>
#include <map>
#include <memory>
#include <stdexcept>
#include <string>
#include <vector>

#include "quoteguard.h"

namespace {

using Clock = std::chrono::steady_clock;
constexpr auto pause_after_trip = std::chrono::milliseconds(500);
// Any other purge means that fills may be going uncounted or that staff must act, so a timer must not undo it.
constexpr uint32_t thresholds = QG_PERCENTAGE | QG_VOLUME | QG_DELTA | QG_VEGA;

volatile std::sig_atomic_t is_stopping = 0;

int checked(int result) {
  if (result < 0 && result != QG_FULL) throw std::runtime_error(qg_last_error());
  return result;
}

class Engine {
 public:
  Engine(const char *folder, const char *password) : qg(qg_open(folder, "mm01", password), qg_close) {
    if (!qg) throw std::runtime_error(qg_last_error());
    badge = checked(qg_badge(qg.get(), "MM01"));
    for (const char *symbol : {"SPY301220C00500000", "QQQ301220P00400000"}) {
      markets.push_back({symbol, checked(qg_series(qg.get(), symbol)), false});
    }
  }

  ~Engine() { pull(QG_ALL, "stopping"); }

  void run() {
    while (!is_stopping) {
      for (qg_notification n; checked(qg_poll(qg.get(), &n)) > 0;) hear(n);
      reenter_when_due();
      for (Market &market : markets) quote(market);
      // An engine with a core of its own leaves this out, and has its purge within microseconds.
      qg_wait(qg.get(), 10);
    }
  }

 private:
  struct Market {
    std::string symbol;
    int series;
    bool is_quoted;
  };

  void hear(const qg_notification &n) {
    if (n.type == QG_SILENT) pull(QG_ALL, "the daemon is silent");
    if (n.type == QG_ERROR) std::cerr << n.text << std::endl;
    if (n.badge != badge) return;
    if (n.type == QG_REJECT) pull(n.options_class, "rejected");
    if (n.type != QG_PURGE) return;
    pull(n.options_class, "purged");
    if ((n.reasons & ~thresholds) == 0) reentries[n.options_class] = Clock::now() + pause_after_trip;
    else if (n.blocks) reentries.clear();
  }

  void pull(int options_class, const char *why) {
    for (Market &market : markets) {
      if (!market.is_quoted || (options_class != QG_ALL && options_class != qg_class_of(qg.get(), market.series))) continue;
      market.is_quoted = false;
      std::cout << "pulled " << market.symbol << ": " << why << std::endl;
    }
  }

  void reenter_when_due() {
    for (auto next = reentries.begin(); next != reentries.end();) {
      const bool is_sent = next->second <= Clock::now() && checked(qg_reenter(qg.get(), badge, next->first)) == 0;
      next = is_sent ? reentries.erase(next) : std::next(next);
    }
  }

  // The table knows of every block and lock, those from before this program started too.
  void quote(Market &market) {
    if (market.is_quoted || !qg_may_quote(qg.get(), badge, market.series)) return;
    qg_quote offer{};
    offer.badge = badge;
    offer.series = market.series;
    offer.bid_size = offer.ask_size = 100;
    market.is_quoted = checked(qg_send_quote(qg.get(), &offer)) == 0;
    if (market.is_quoted) std::cout << "quoting " << market.symbol << std::endl;
  }

  std::unique_ptr<qg_client, void (*)(qg_client *)> qg;
  int badge = 0;
  std::vector<Market> markets;
  std::map<int, Clock::time_point> reentries;
};

}  // namespace

int main(int argc, char **argv) {
  for (int number : {SIGINT, SIGTERM}) std::signal(number, [](int) { is_stopping = 1; });
  try {
    Engine(argc > 1 ? argv[1] : "data/shm", std::getenv("MM01_PASSWORD")).run();
    return 0;
  } catch (const std::exception &error) {
    std::cerr << error.what() << std::endl;
    return 1;
  }
}

// Reads the drop copy in the file argv[1] with QuickFIX, and prints the messages a second and the contracts in them.
// It uses no dictionary, which is QuickFIX's fastest way, and takes the fields that quoteguard takes.
#include <chrono>
#include <cstdio>
#include <fstream>
#include <iterator>
#include <quickfix/Message.h>
#include <quickfix/Parser.h>
#include <string>

// The parser moves its whole buffer up after each message, so it does best on small reads.
static const size_t READ_BYTES = 4096;

int main(int argc, char **argv) {
  if (argc != 2) return 2;
  std::ifstream file(argv[1], std::ios::binary);
  const std::string stream((std::istreambuf_iterator<char>(file)), std::istreambuf_iterator<char>());
  FIX::Parser parser;
  FIX::Message message;
  std::string text;
  long messages = 0, contracts = 0;
  double checksum = 0;
  const auto start = std::chrono::steady_clock::now();
  for (size_t at = 0; at < stream.size(); at += READ_BYTES) {
    parser.addToStream(stream.data() + at, std::min(READ_BYTES, stream.size() - at));
    for (; parser.readFixMessage(text); messages++) {
      message.setString(text, true);
      contracts += FIX::IntConvertor::convert(message.getField(32));
      checksum += FIX::IntConvertor::convert(message.getHeader().getField(34));
      for (int tag : {31, 151, 202, 541}) checksum += FIX::DoubleConvertor::convert(message.getField(tag));
      for (int tag : {1, 17, 54, 55, 150, 167, 201}) checksum += message.getField(tag).size();
      checksum += FIX::UtcTimeStampConvertor::convert(message.getField(60)).getSecond();
    }
  }
  const std::chrono::duration<double> seconds = std::chrono::steady_clock::now() - start;
  std::printf("%f %ld %f\n", messages / seconds.count(), contracts, checksum);
}

#include "perf/compare/peers.hpp"

#include <fstream>
#include <keyportal/errors.hpp>

#include "apps/program/command.hpp"

namespace keyportal::perf {
namespace {

constexpr std::string_view header = "graph,index,build_seconds,bytes,query_ns";

PeerFigures parse_row(const std::string& line) {
  std::vector<std::string> fields;
  program::parse_value(line, fields);
  if (fields.size() != 5) throw UsageError("expected the 5 fields " + std::string(header));
  const auto figure = [&](std::size_t field) {
    double value = 0;
    program::parse_value(fields[field], value);
    if (!(value > 0)) throw UsageError("a figure must be positive, not " + fields[field]);
    return value;
  };
  return {fields[0], fields[1], figure(2), figure(3), figure(4)};
}

}  // namespace

std::vector<PeerFigures> read_peers(const std::filesystem::path& path) {
  std::ifstream file(path);
  if (!file) throw InputError(path.string(), 0, "cannot be read");
  std::vector<PeerFigures> peers;
  std::uint64_t number = 0;
  for (std::string line; std::getline(file, line);) {
    if (line.ends_with('\r')) line.pop_back();
    try {
      if (++number == 1 && !line.ends_with(header))
        throw UsageError("the header must be " + std::string(header));
      if (number > 1 && !line.empty()) peers.push_back(parse_row(line));
    } catch (const UsageError& error) {
      throw InputError(path.string(), number, error.what());
    }
  }
  return peers;
}

}  // namespace keyportal::perf

#include "perf/compare/peers.hpp"

#include <fmt/format.h>

#include <fstream>
#include <keyportal/errors.hpp>

#include "apps/program/command.hpp"

namespace keyportal::perf {
namespace {

constexpr std::string_view header = "graph,index,build_seconds,bytes,query_ns";

constexpr std::size_t fixed_fields = 5;

/// Whatever stands before the first name, such as a byte order mark, is passed over.
std::vector<std::string> parse_header(const std::string& line) {
  const std::size_t start = (line + ",").find(std::string(header) + ",");
  if (start == std::string::npos) throw UsageError("the header must be " + std::string(header));
  std::vector<std::string> names;
  program::parse_value(line.substr(start), names);
  return names;
}

PeerFigures parse_row(const std::string& line, const std::vector<std::string>& names) {
  std::vector<std::string> fields;
  program::parse_value(line, fields);
  if (fields.size() != names.size())
    throw UsageError(fmt::format("expected the {} fields {}", names.size(), fmt::join(names, ",")));
  const auto figure = [&](std::size_t field) {
    double value = 0;
    program::parse_value(fields[field], value);
    if (!(value > 0)) throw UsageError("a figure must be positive, not " + fields[field]);
    return value;
  };
  PeerFigures peer{fields[0], fields[1], figure(2), figure(3), figure(4)};
  for (std::size_t field = fixed_fields; field < fields.size(); ++field) {
    if (!fields[field].empty()) peer.workload_ns[names[field]] = figure(field);
  }
  return peer;
}

}  // namespace

std::vector<PeerFigures> read_peers(const std::filesystem::path& path) {
  std::ifstream file(path);
  if (!file) throw InputError(path.string(), 0, "cannot be read");
  std::vector<PeerFigures> peers;
  std::vector<std::string> names;
  std::uint64_t number = 0;
  for (std::string line; std::getline(file, line);) {
    if (line.ends_with('\r')) line.pop_back();
    try {
      if (++number == 1) names = parse_header(line);
      if (number > 1 && !line.empty()) peers.push_back(parse_row(line, names));
    } catch (const UsageError& error) {
      throw InputError(path.string(), number, error.what());
    }
  }
  return peers;
}

}  // namespace keyportal::perf

#include "perf/compare/peers.hpp"

#include <fmt/format.h>

#include <fstream>
#include <keyportal/errors.hpp>

#include "apps/program/command.hpp"

namespace keyportal::perf {
namespace {

using Fields = std::vector<std::string>;

/// Whatever stands before the first name, such as a byte order mark, is passed over.
Fields parse_header(const std::string& line, std::string_view header) {
  const std::size_t start = (line + ",").find(std::string(header) + ",");
  if (start == std::string::npos) throw UsageError("the header must be " + std::string(header));
  Fields names;
  program::parse_value(line.substr(start), names);
  return names;
}

double positive_figure(const std::string& field) {
  double value = 0;
  program::parse_value(field, value);
  if (!(value > 0)) throw UsageError("a figure must be positive, not " + field);
  return value;
}

/// The file's header starts with `header`. parse(names, fields) gives a row, or throws UsageError.
template <class Row>
std::vector<Row> read_peer_rows(const std::filesystem::path& path, std::string_view header,
                                const auto& parse) {
  std::ifstream file(path);
  if (!file) throw InputError(path.string(), 0, "cannot be read");
  std::vector<Row> rows;
  Fields names;
  Fields fields;
  std::uint64_t number = 0;
  for (std::string line; std::getline(file, line);) {
    if (line.ends_with('\r')) line.pop_back();
    try {
      if (++number == 1) names = parse_header(line, header);
      if (number == 1 || line.empty()) continue;
      program::parse_value(line, fields);
      if (fields.size() != names.size())
        throw UsageError(
            fmt::format("expected the {} fields {}", names.size(), fmt::join(names, ",")));
      rows.push_back(parse(names, fields));
    } catch (const UsageError& error) {
      throw InputError(path.string(), number, error.what());
    }
  }
  return rows;
}

}  // namespace

std::vector<PeerFigures> read_peers(const std::filesystem::path& path) {
  const auto parse = [](const Fields& names, const Fields& fields) {
    constexpr std::size_t fixed_fields = 5;
    PeerFigures peer{fields[0], fields[1], positive_figure(fields[2]), positive_figure(fields[3]),
                     positive_figure(fields[4])};
    for (std::size_t field = fixed_fields; field < fields.size(); ++field) {
      if (!fields[field].empty()) peer.workload_ns[names[field]] = positive_figure(fields[field]);
    }
    return peer;
  };
  return read_peer_rows<PeerFigures>(path, "graph,index,build_seconds,bytes,query_ns", parse);
}

std::vector<PeerBatch> read_peer_batches(const std::filesystem::path& path) {
  const auto parse = [](const Fields& /*names*/, const Fields& fields) {
    return PeerBatch{fields[0], fields[1], fields[2], positive_figure(fields[3]),
                     positive_figure(fields[4])};
  };
  return read_peer_rows<PeerBatch>(path, "graph,index,batch,median_ms,mean_ms", parse);
}

}  // namespace keyportal::perf

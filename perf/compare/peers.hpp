// Other indexes' figures, measured elsewhere and brought in as CSV.
#pragma once

#include <filesystem>
#include <map>
#include <string>
#include <vector>

namespace keyportal::perf {

struct PeerFigures {
  std::string graph;
  std::string index;
  double build_seconds = 0;
  double bytes = 0;
  double query_ns = 0;
  /// By the names of workloads.hpp.
  std::map<std::string, double> workload_ns{};
};

/// The header is graph,index,build_seconds,bytes,query_ns, and then any names of workloads, whose
/// fields may be empty. Throws InputError.
std::vector<PeerFigures> read_peers(const std::filesystem::path& path);

/// How long a peer takes for one kind of batch of new lengths.
struct PeerBatch {
  std::string graph;
  std::string index;
  std::string batch;
  double median_ms = 0;
  double mean_ms = 0;
};

/// The header is graph,index,batch,median_ms,mean_ms. Throws InputError.
std::vector<PeerBatch> read_peer_batches(const std::filesystem::path& path);

}  // namespace keyportal::perf

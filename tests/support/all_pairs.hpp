// Holds an oracle to its promise over all pairs of a small graph.
#pragma once

#include <cstdint>
#include <keyportal/oracle.hpp>
#include <string>
#include <vector>

namespace keyportal::testing {

inline constexpr const char* no_fault = "no fault";

/// True distances, by a Dijkstra that shares nothing with the library.
class AllPairs {
 public:
  explicit AllPairs(const Graph& graph);

  [[nodiscard]] double operator()(std::uint32_t u, std::uint32_t v) const { return rows_[u][v]; }
  [[nodiscard]] std::uint64_t components() const;

  /// Describes the first pair whose answer breaks the promise, takes more than max_probes, or is
  /// not the same in a batch or a matrix. The batch mirrors it, unless the graph is directed. Else
  /// `no_fault`.
  [[nodiscard]] std::string first_fault(const Oracle& oracle) const;

 private:
  std::vector<std::vector<double>> rows_;
  /// Of each vertex's component.
  std::vector<double> diameter_;
};

}  // namespace keyportal::testing

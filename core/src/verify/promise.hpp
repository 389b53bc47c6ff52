// What each method promises of an answer.
#pragma once

#include <cstdint>
#include <keyportal/oracle.hpp>
#include <stop_token>
#include <unordered_map>
#include <vector>

#include "core/src/verify/dijkstra.hpp"

namespace keyportal::verifying {

/// Decides whether a component's diameter reaches a length. It narrows bounds on every vertex's
/// eccentricity by the triangle inequality, one search at a time, until the answer is certain.
class Diameters {
 public:
  Diameters(const Graph& graph, std::stop_token stop);

  bool reaches(std::uint32_t member, double length);

 private:
  struct Bounds {
    double lower = 0;
    double upper = std::numeric_limits<double>::infinity();
    std::uint32_t next_source = 0;
    bool next_is_central = false;
  };

  void narrow(Bounds& diameter);

  Dijkstra dijkstra_;
  std::stop_token stop_;
  std::vector<std::uint32_t> roots_;
  std::vector<double> least_eccentricity_;
  std::vector<double> most_eccentricity_;
  std::unordered_map<std::uint32_t, Bounds> by_root_;
};

class Promise {
 public:
  Promise(const Graph& graph, Method method, double epsilon, const std::stop_token& stop = {});

  /// Whether `answer` is allowed for a pair with the end `u`, for some distance within
  /// `uncertainty` of `distance`.
  bool allows(Vertex u, double distance, double answer, double uncertainty = 0);

 private:
  double epsilon_;
  /// Only for the additive method.
  std::optional<Diameters> diameters_;
};

}  // namespace keyportal::verifying

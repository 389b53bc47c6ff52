// What `verify` needs of an oracle, so that tests can show it one that is wrong.
#pragma once

#include <functional>
#include <keyportal/verify.hpp>

namespace keyportal::verifying {

struct Subject {
  Graph graph;
  Method method = Method::gu_xu;
  double epsilon = 0;
  std::function<double(Vertex, Vertex)> distance;
  std::function<void(std::span<const Vertex>, std::span<const Vertex>, std::span<double>)>
      distances;
};

Verification verify_subject(const Subject& subject, const VerifyOptions& options);
Verification verify_subject(const Subject& subject, std::span<const ScenarioQuery> scenario);

}  // namespace keyportal::verifying

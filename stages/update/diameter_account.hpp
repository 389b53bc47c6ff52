// The bound on all finite distances, and the number of components, under updates.
#pragma once

#include <memory>

#include "stages/customise/condensation.hpp"
#include "stages/update/changes.hpp"

namespace keyportal::stages {

struct DiameterAccount {
  /// No finite distance inside a twig is longer.
  double longest_in_twig = 0;
  /// Of a directed graph, as it was. Its strong components are still the same, and no arc between
  /// two of them has opened.
  std::shared_ptr<const Condensation> condensation{};
  /// By how much the lengths of open arcs have changed since then, in all.
  double drift = 0;

  /// Sets the diameter bound and the components of the kept customisation. The new index may answer
  /// infinity for any pair, but is never too short between the ends of a closed arc.
  void update(std::span<const Change> changes, bool longest_fell, const Answering& before,
              const Answering& after, const Plan& plan, KeptPasses& kept, Executor& executor);
};

}  // namespace keyportal::stages

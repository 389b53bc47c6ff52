// Makes the immutable oracle, once the layout of its index is planned.
#pragma once

#include <functional>
#include <keyportal/oracle.hpp>
#include <span>
#include <string>

#include "core/src/file/image_writer.hpp"
#include "stages/freeze/placer.hpp"
#include "stages/support/executor.hpp"

namespace keyportal::stages {

/// What a MemoryLimitError says if the index does not fit.
struct Refusal {
  std::string purpose = "the oracle";
  std::string advice = "a larger epsilon, the method thorup, or a higher memory limit";
};

/// `write` gets a zeroed section with room for all that `placer` has placed.
Oracle freeze(const Graph& graph, const Recipe& recipe, const Placer& placer,
              const Refusal& refusal,
              const std::function<void(std::span<std::byte> section)>& write, Executor& executor);

}  // namespace keyportal::stages

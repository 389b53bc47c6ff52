// Makes the immutable oracle, once the layout of its index is planned.
#pragma once

#include <functional>
#include <keyportal/oracle.hpp>
#include <span>

#include "core/src/file/image_writer.hpp"
#include "stages/freeze/placer.hpp"
#include "stages/support/executor.hpp"

namespace keyportal::stages {

/// `write` gets a zeroed section with room for all that `placer` has placed.
Oracle freeze(const Graph& graph, const Recipe& recipe, const Placer& placer,
              const std::function<void(std::span<std::byte> section)>& write, Executor& executor);

}  // namespace keyportal::stages

// Writes the key lines of one scale as an index::KeyLinesHeader and its arrays.
#pragma once

#include "stages/classes/key_lines.hpp"
#include "stages/plan/placer.hpp"

namespace keyportal::stages {

index::KeyLinesHeader lay_out_key_lines(const KeyLines& key_lines, const Subdivision& subdivision,
                                        const NodeMap& node_map, Placer& placer);

/// Writes all but the header.
void write_key_lines(const KeyLines& key_lines, const Subdivision& subdivision,
                     const NodeMap& node_map, const index::KeyLinesHeader& header,
                     std::span<std::byte> section, Executor& executor);

}  // namespace keyportal::stages

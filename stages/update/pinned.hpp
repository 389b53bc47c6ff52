// An index whose plan an updater has pinned.
#pragma once

#include "stages/fill/default_index.hpp"
#include "stages/update/block_set.hpp"
#include "stages/update/spare_classes.hpp"
#include "stages/update/units.hpp"

namespace keyportal::stages {

struct Pinned {
  const UpdateUnits& units;
  /// With room.
  Plan plan;
  SpareClasses spare_classes;
  /// Of the index, and of the graph's edges.
  Versions index;
  Versions edges;

  Pinned(const UpdateUnits& of_shape, Plan made, std::span<const KeyLines> key_lines,
         std::size_t index_bytes, std::size_t edge_bytes, Account& account)
      : units(of_shape),
        plan(std::move(made)),
        spare_classes(units.shape(), plan, key_lines),
        index(index_bytes, account, "the oracle"),
        edges(edge_bytes, account, "the graph") {}

  void free_spares() {
    index.free_spare();
    edges.free_spare();
  }
};

}  // namespace keyportal::stages

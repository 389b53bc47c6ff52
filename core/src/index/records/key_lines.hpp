// Key lines: for a pair of classes, the few blocks of portals that a query has to read.
#pragma once

#include <cstdint>

#include "core/src/index/records/array.hpp"

namespace keyportal::index {

/// One node's table. It has a row for each class of the left child, and a column for each class of
/// the right one.
struct KeyTable {
  std::uint32_t first_cell = 0;
  std::uint16_t columns = 0;
  /// 0 where the node has no table, and a query scans its front.
  std::uint16_t present = 0;
};
static_assert(is_record<KeyTable, 8>);

/// The tables of one scale of one set of labels.
struct KeyLinesHeader {
  /// Only the nodes above this level have tables; 0 where there is none.
  std::uint32_t levels = 0;
  std::uint32_t table_count = 0;
  std::uint64_t class_count = 0;
  /// `levels` items for each vertex: its class in the table of its ancestor on that level. On its
  /// own level it has no class, but the block of a portal that is near to it.
  Array<std::uint16_t> classes;
  /// One for each slot of the labels' nodes.
  Array<KeyTable> tables;
  /// Each is the start of a list: a count, and that many numbers of blocks.
  Array<std::uint32_t> cells;
  Array<std::uint16_t> lists;
};
static_assert(is_record<KeyLinesHeader, 80>);

}  // namespace keyportal::index

// Thorup's labels, ready for queries (Lemma 2).
#pragma once

#include <cstdint>
#include <span>

#include "core/src/index/section.hpp"

namespace keyportal::index {

/// How a query joins the connections of its two ends on a separator.
enum class Join : std::uint8_t {
  /// Each with each, and a separator counts as one probe. Files of format version 1 keep this,
  /// since among equal sums a merge may take one that rounds differently in the last bit.
  pairwise,
  /// In one pass along the separator. A probe is 64 bytes of each end's connections.
  merge,
};

struct Connections {
  /// Adds its probes to `probes`.
  using Query = double (*)(const Connections&, std::uint32_t u, std::uint32_t v,
                           std::uint64_t& probes);

  /// Throws OracleFileError unless every query stays inside the section.
  Connections(const Section& section, const ConnectionsHeader& header, std::uint64_t vertices,
              Join join);

  [[nodiscard]] double distance(std::uint32_t u, std::uint32_t v, std::uint64_t& probes) const {
    return query(*this, u, v, probes);
  }
  [[nodiscard]] std::uint64_t first_word(const ConnectionHead& head) const {
    return std::uint64_t{head.row} << row_shift;
  }
  [[nodiscard]] const std::uint32_t* row(const ConnectionHead& head) const {
    return rows.data() + first_word(head);
  }
  /// The connections of a vertex on the levels above `level`.
  [[nodiscard]] std::uint32_t count_above(const ConnectionHead& head, int level) const {
    if (level == 0) return 0;
    return load<std::uint16_t>(reinterpret_cast<const std::byte*>(row(head)) + 2 * (level - 1));
  }

  Code code;
  std::uint32_t row_shift;
  Nodes nodes;
  std::span<const ConnectionHead> heads;
  std::span<const std::uint32_t> rows;
  std::span<const double> milestones;
  Query query;
};

/// The best kernel that this processor has.
Connections::Query connection_kernel(std::uint64_t entry_bytes, Join join);

}  // namespace keyportal::index

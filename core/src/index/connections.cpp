#include "core/src/index/connections.hpp"

namespace keyportal::index {
namespace {

void check_row(const Connections& connections, const ConnectionHead& head, std::uint32_t words) {
  const std::uint64_t start = connections.first_word(head) + count_words(head.home);
  require(head.home != 0 && start <= connections.rows.size(), "row");
  for (int level = 0; level <= level_of(head.home); ++level) {
    const std::uint64_t end = connections.count_above(head, level + 1);
    require(connections.count_above(head, level) <= end &&
                start + end * words <= connections.rows.size(),
            "connection count");
  }
}

}  // namespace

Connections::Connections(const Section& section, const ConnectionsHeader& header,
                         std::uint64_t vertices, Join join)
    : code(header.code),
      row_shift(header.row_shift),
      nodes(section.nodes(header.nodes, sizeof(ConnectionNode))),
      heads(section[header.heads]),
      rows(section[header.rows]),
      milestones(section[header.milestones]),
      query(connection_kernel(header.entry_bytes, join)) {
  require((header.entry_bytes == 2 || header.entry_bytes == 8) && row_shift < 16, "width");
  require(heads.size() == vertices && (vertices == 0 || !milestones.empty()), "heads");
  section.check_each(header.heads, [&](const ConnectionHead& head) {
    check_row(*this, head, connection_words(header.entry_bytes));
  });
}

}  // namespace keyportal::index

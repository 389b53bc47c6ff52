#include "core/src/index/kinds.hpp"

namespace keyportal::index {

std::unique_ptr<const Index> attach(std::span<const std::byte> bytes, Loops* checking,
                                    OracleInfo& info) {
  const Section section(bytes, checking);
  const auto& start = section.header<SectionStart>();
  info.components = start.components;
  info.max_probes = start.max_probes;
  info.classes = 0;
  info.key_portal_tables = 0;
  require(!info.directed || start.kind == Kind::junction_labels, "direction");
  if (start.kind == Kind::covers) return attach_covers(section, info);
  if (start.kind == Kind::connections) return attach_connections(section, info);
  if (start.kind == Kind::key_portals) return attach_key_portals(section, info);
  require(start.kind == Kind::labels || start.kind == Kind::junction_labels, "kind");
  return attach_default(section, info);
}

}  // namespace keyportal::index

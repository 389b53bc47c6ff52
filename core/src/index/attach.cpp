#include "core/src/index/kinds.hpp"

namespace keyportal::index {

std::unique_ptr<const Index> attach(std::span<const std::byte> bytes, Origin origin,
                                    OracleInfo& info) {
  const Section section(bytes, origin);
  const SectionHeader& header = section[Array<SectionHeader>{0, 1}][0];
  info.components = header.components;
  info.max_probes = header.max_probes;
  info.classes = 0;
  info.key_portal_tables = 0;
  if (header.kind == Kind::labels) return attach_default(section, header, info);
  if (header.kind == Kind::clusters) return attach_clusters(section, header, info);
  require(header.kind == Kind::connections, "kind");
  return attach_connections(section, header, info);
}

}  // namespace keyportal::index

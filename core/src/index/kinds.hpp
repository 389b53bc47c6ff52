// The readers of the layouts of an index. Each sets the counts of `info` that only it knows.
#pragma once

#include <memory>

#include "core/src/index/section.hpp"

namespace keyportal::index {

/// For labels, with key lines or without.
std::unique_ptr<const Index> attach_default(const Section& section, OracleInfo& info);
std::unique_ptr<const Index> attach_covers(const Section& section, OracleInfo& info);
std::unique_ptr<const Index> attach_connections(const Section& section, OracleInfo& info);
std::unique_ptr<const Index> attach_key_portals(const Section& section, OracleInfo& info);

}  // namespace keyportal::index

// The three kinds of index. Each sets the counts of `info` that only it knows.
#pragma once

#include <memory>

#include "core/src/index/section.hpp"

namespace keyportal::index {

std::unique_ptr<const Index> attach_default(const Section& section, const SectionHeader& header,
                                            OracleInfo& info);
std::unique_ptr<const Index> attach_clusters(const Section& section, const SectionHeader& header,
                                             OracleInfo& info);
std::unique_ptr<const Index> attach_connections(const Section& section, const SectionHeader& header,
                                                OracleInfo& info);

}  // namespace keyportal::index

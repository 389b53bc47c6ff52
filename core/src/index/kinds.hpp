// The readers of the layouts of an index. Each sets the counts of `info` that only it knows.
#pragma once

#include <memory>

#include "core/src/index/scan.hpp"

namespace keyportal::index {

std::unique_ptr<const Index> attach_default(const Section& section, OracleInfo& info);
std::unique_ptr<const Index> attach_covers(const Section& section, OracleInfo& info);
std::unique_ptr<const Index> attach_connections(const Section& section, OracleInfo& info);

/// These two are in old_formats/. The second is for labels whose lowest scale borrows its portals.
std::unique_ptr<const Index> attach_key_portals(const Section& section, OracleInfo& info);
ScanKernels borrowing_kernels(const Labels& labels);

}  // namespace keyportal::index

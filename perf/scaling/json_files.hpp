// The JSON that scaling studies write and read.
#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "perf/scaling/analysis.hpp"

namespace keyportal::perf {

/// The plan, the machine, every table and the warnings.
std::string json_report(const ScalingStudy& study, const ScalingAnalysis& analysis);

/// The times and dependencies of the tasks in a file from write_trace. Throws InputError.
std::vector<TaskRecord> read_trace(const std::filesystem::path& path);

}  // namespace keyportal::perf

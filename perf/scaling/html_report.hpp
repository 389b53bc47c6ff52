// A scaling study as one page that needs no other file.
#pragma once

#include <string>

#include "perf/scaling/analysis.hpp"

namespace keyportal::perf {

std::string html_report(const ScalingStudy& study, const ScalingAnalysis& analysis);

}  // namespace keyportal::perf

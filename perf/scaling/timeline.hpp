// A build's tasks over time, as SVG.
#pragma once

#include <keyportal/build.hpp>
#include <string>

namespace keyportal::perf {

/// One lane for each thread, and one for the critical path. A pixel shows the stage that fills most
/// of it, so the picture's size does not grow with the number of tasks. A stage's colour is that
/// of its place in `stages`.
std::string timeline_svg(const BuildReport& report, std::span<const std::string> stages);

}  // namespace keyportal::perf

// The machine that a study ran on, in words.
#pragma once

#include <keyportal/machine.hpp>
#include <string>

namespace keyportal::perf {

std::string summary_of(const Machine& machine);

}  // namespace keyportal::perf

// Figures on standard output, as JSON or as a table with the same names.
#pragma once

#include <keyportal/bench.hpp>
#include <keyportal/build.hpp>
#include <keyportal/verify.hpp>

namespace keyportal::cli {

void print_info(const OracleInfo& info, bool as_json);
/// `input` is null where no graph was read.
void print_build_json(const Oracle& oracle, const BuildReport& build, const GraphReport* input);
void print_verification(const Oracle& oracle, const Verification& verification, bool as_json);
void print_bench(const BenchOptions& options, const BenchResult& result, bool as_json);

}  // namespace keyportal::cli

// Progress, saving and the closing report of a build.
#include "apps/cli/building.hpp"

#include <fmt/core.h>

#include <keyportal/errors.hpp>

#include "apps/cli/reports.hpp"
#include "apps/program/interrupt.hpp"

namespace keyportal::cli {

Option sweeps_option(Sweeps& sweeps, const std::string& help) {
  return custom_option(
      "--sweeps", "NAME", [&sweeps](const std::string& name) { sweeps = parse_sweeps(name); },
      help);
}

Options accuracy_options(BuildOptions& building) {
  return {
      option("--epsilon", "E", building.epsilon,
             "Answers are at most 1 + E times the distance; 0 is exact (default 0.1)"),
      custom_option(
          "--method", "NAME",
          [&building](const std::string& name) { building.method = parse_method(name); },
          "gu-xu (default), thorup, or additive (an error of at most E * diameter)"),
      option("--eta", "N", building.eta, "Gu and Xu's own oracle: at most 3 + 12 N probes a query"),
      sweeps_option(building.sweeps, "With an eta: auto (default), dijkstra or products")};
}

Oracle build_with_progress(BuildOptions options, const std::stop_token& stop, BuildReport& report,
                           const std::function<Oracle(const BuildOptions&)>& make) {
  ProgressDisplay display;
  options.progress = [&display](const Progress& now) { display.show(now.stage, now.fraction); };
  options.stop = stop;
  options.report = &report;
  return make(options);
}

Options BuildJob::options() {
  return {required(option("-o,--output", "FILE", output, "Where to save the oracle")),
          threads_option(building.threads),
          flag("--pin", building.pin_threads, "Bind each thread to a CPU, cores first"),
          size_option("--memory-limit", building.memory_limit,
                      "Such as 8G (default: what the machine and the cgroup allow)"),
          option("--trace", "FILE", trace, "Write every task as a Chrome trace, for Perfetto"),
          json_option(json)};
}

void BuildJob::check(std::initializer_list<std::string> inputs) const {
  check_output(output, inputs);
  if (!trace) return;
  check_output(*trace, inputs);
  if (std::filesystem::weakly_canonical(std::filesystem::absolute(*trace)) ==
      std::filesystem::weakly_canonical(std::filesystem::absolute(output))) {
    throw UsageError(output + ": the trace would replace the oracle");
  }
}

void BuildJob::run(const std::stop_token& stop, bool fresh,
                   const std::function<Oracle(const BuildOptions&)>& make) const {
  BuildReport report;
  program::finish_with_next_file();
  const Oracle oracle = build_with_progress(building, stop, report, make);
  if (trace) write_trace(report, *trace);

  const OracleInfo& info = oracle.info();
  if (info.components > 1) {
    note(info.directed
             ? fmt::format("the graph has {} strong components; between two of them, one way at "
                           "least is inf",
                           info.components)
             : fmt::format("the graph has {} components; the distance between two of them is inf",
                           info.components));
  }
  note(fmt::format("saved {}: {}, {} at epsilon {}, built in {:.2f} s on {}", output,
                   readable_bytes(info.bytes), method_name(info.method), info.epsilon,
                   report.seconds, counted(report.threads, "thread")));
  if (json) print_build_json(oracle, report, fresh ? &oracle.graph().report() : nullptr);
}

}  // namespace keyportal::cli

// keyportal info, verify and bench: what an oracle holds, whether it is right, and how fast it is.
#include <fmt/core.h>

#include <keyportal/errors.hpp>

#include "apps/cli/options.hpp"
#include "apps/cli/reports.hpp"

namespace keyportal::cli {
namespace {

struct InspectSettings {
  OracleFile file;
  bool json = false;

  Options options(const Options& own) { return join({file.options(), own, {json_option(json)}}); }
};

struct VerifySettings : InspectSettings {
  std::optional<std::string> scenario;
  std::optional<unsigned> searches;
  std::optional<std::uint64_t> seed;
};

struct BenchSettings : InspectSettings {
  BenchOptions bench;
};

Verification check_answers(const Oracle& oracle, const VerifySettings& settings,
                           const std::stop_token& stop) {
  if (settings.scenario) {
    std::uint64_t skipped = 0;
    const auto scenario = read_scenario(*settings.scenario, oracle.graph().ids(), {}, &skipped);
    if (skipped > 0)
      note("left out " + counted(skipped, "pair") + " with an end on a blocked cell");
    return verify(oracle, scenario);
  }
  ProgressDisplay display;
  VerifyOptions options{.progress = display.of_stage("verify"), .stop = stop};
  options.sources = settings.searches.value_or(options.sources);
  options.seed = settings.seed.value_or(options.seed);
  return verify(oracle, options);
}

ExitCode run_verify(const VerifySettings& settings, const std::stop_token& stop) {
  if (settings.scenario && (settings.searches || settings.seed)) {
    throw UsageError("--scenario names its own pairs: leave out --searches and --seed");
  }
  const Oracle oracle = settings.file.open();
  const Verification verification = check_answers(oracle, settings, stop);
  print_verification(oracle, verification, settings.json);
  if (!verification.first_violation) return ExitCode::done;
  const Violation& first = *verification.first_violation;
  note(fmt::format(
      "keyportal: {} outside the guarantee, such as {} from {} to {}, for a distance of {}",
      counted(verification.violations, "answer"), first.answer, oracle.id(first.u),
      oracle.id(first.v), first.distance));
  return ExitCode::wrong_answer;
}

}  // namespace

Command info_command() {
  auto settings = std::make_shared<InspectSettings>();
  return {.name = "info",
          .summary = "Say what an oracle holds",
          .examples = {"info roads.kpo --json"},
          .options = settings->options({}),
          .run = [settings](const std::stop_token&) {
            print_info(settings->file.open().info(), settings->json);
            return ExitCode::done;
          }};
}

Command verify_command() {
  auto settings = std::make_shared<VerifySettings>();
  return {.name = "verify",
          .summary = "Check answers against Dijkstra, or against published lengths",
          .examples = {"verify roads.kpo", "verify arena.kpo --scenario arena.map.scen"},
          .options = settings->options(
              {option("--scenario", "SCEN", settings->scenario, "A Moving AI .scen file"),
               option("--searches", "N", settings->searches,
                      "Vertices to check against all others (default: 4 million pairs' worth)"),
               option("--seed", "N", settings->seed, "Chooses those vertices (default 1)")}),
          .run = [settings](const std::stop_token& stop) { return run_verify(*settings, stop); }};
}

Command bench_command() {
  auto settings = std::make_shared<BenchSettings>();
  return {.name = "bench",
          .summary = "Time random queries in the largest component, on one thread",
          .examples = {"bench roads.kpo"},
          .options = settings->options(
              {option("--count", "N", settings->bench.pairs, "How many pairs (default 1000000)"),
               option("--seed", "N", settings->bench.seed, "Chooses the pairs (default 1)")}),
          .run = [settings](const std::stop_token&) {
            print_bench(settings->bench, bench(settings->file.open(), settings->bench),
                        settings->json);
            return ExitCode::done;
          }};
}

}  // namespace keyportal::cli

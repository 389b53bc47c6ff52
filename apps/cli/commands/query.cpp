// keyportal query: the distance of one pair, or of many. Like every command, it prints the
// shortest decimal that reads back as the very answer, so printing rounds nothing down.
#include <fmt/compile.h>

#include <iterator>
#include <keyportal/errors.hpp>

#include "apps/cli/locator.hpp"

namespace keyportal::cli {
namespace {

struct QuerySettings {
  OracleFile file;
  std::vector<std::string> ends;
  std::optional<std::string> pairs;
  Naming naming;
};

/// Flushes, so that a program at the other end of two pipes gets each answer before it asks again.
void print_answers(const Oracle& oracle, const Pairs& pairs) {
  std::vector<double> answers(pairs.sources.size());
  oracle.distances(pairs.sources, pairs.targets, answers);
  std::string lines;
  for (const double answer : answers)
    fmt::format_to(std::back_inserter(lines), FMT_COMPILE("{}\n"), answer);
  print(lines);
  flush_results();
}

ExitCode run_query(const QuerySettings& settings, const std::stop_token& stop) {
  if (settings.ends.size() != (settings.pairs ? 0 : 2)) {
    throw UsageError("query takes either two vertices or --pairs");
  }
  const Oracle oracle = settings.file.open();
  const Locator locator(oracle, settings.naming);
  if (settings.pairs) {
    locator.stream_pairs(*settings.pairs, [&](const Pairs& pairs) {
      if (stop.stop_requested()) throw Cancelled();
      print_answers(oracle, pairs);
    });
  } else {
    print_answers(oracle, {{locator.vertex(settings.ends[0])}, {locator.vertex(settings.ends[1])}});
  }
  return ExitCode::done;
}

}  // namespace

Command query_command() {
  auto settings = std::make_shared<QuerySettings>();
  return {.name = "query",
          .summary = "Print the distance between two vertices, or of each pair in a file",
          .examples = {"query roads.kpo 1 2000", "query roads.kpo --pairs pairs.txt",
                       "query city.kpo --points 7.4197,43.7311 7.4286,43.7394"},
          .options = join({settings->file.options(),
                           {positionals("VERTEX", settings->ends, "The two ends"),
                            option("--pairs", "PAIRS", settings->pairs,
                                   "Two vertices a line; '-' is standard input")},
                           settings->naming.options(),
                           list_options(settings->naming.reading)}),
          .run = [settings](const std::stop_token& stop) { return run_query(*settings, stop); }};
}

}  // namespace keyportal::cli

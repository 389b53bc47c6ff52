// keyportal query: the distance of one pair, or of many. Like every command, it prints the
// shortest decimal that reads back as the very answer, so printing rounds nothing down.
#include <fmt/compile.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <iterator>
#include <keyportal/errors.hpp>
#include <keyportal/matrix.hpp>

#include "apps/cli/locator.hpp"

namespace keyportal::cli {
namespace {

struct QuerySettings {
  OracleFile file;
  std::vector<std::string> ends;
  std::optional<std::string> pairs;
  bool metres = false;
  Naming naming;
};

/// Flushes, so that a program at the other end of two pipes gets each answer before it asks again.
void print_answers(std::span<const double> answers) {
  std::string lines;
  for (const double answer : answers)
    fmt::format_to(std::back_inserter(lines), FMT_COMPILE("{}\n"), answer);
  print(lines);
  flush_results();
}

/// A pair with a skipped id asks about the first vertex, and its answer is then replaced.
std::vector<double> answers_of_ids(const Oracle& oracle, Pairs pairs, bool metres) {
  std::vector<std::size_t> skipped;
  for (std::size_t i = 0; i < pairs.sources.size(); ++i) {
    if (pairs.sources[i] != no_vertex && pairs.targets[i] != no_vertex) continue;
    pairs.sources[i] = pairs.targets[i] = {0};
    skipped.push_back(i);
  }
  std::vector<double> answers(pairs.sources.size());
  if (metres) {
    std::ranges::transform(pairs.sources, pairs.targets, answers.begin(),
                           [&](Vertex u, Vertex v) { return oracle.travel(u, v).metres; });
  } else {
    oracle.distances(pairs.sources, pairs.targets, answers);
  }
  for (const std::size_t i : skipped) answers[i] = NAN;
  return answers;
}

/// The two ends of each pair come in turn.
std::vector<double> answers_of_ends(const Oracle& oracle, std::span<const Location> ends,
                                    bool metres) {
  std::array<std::vector<Location>, 2> sides;
  for (std::size_t i = 0; i < ends.size(); ++i) sides[i % 2].push_back(ends[i]);
  std::vector<double> answers(ends.size() / 2);
  if (metres) {
    std::vector<Travel> travels(answers.size());
    location_travels(oracle, sides[0], sides[1], travels);
    std::ranges::transform(travels, answers.begin(), &Travel::metres);
  } else {
    location_distances(oracle, sides[0], sides[1], answers);
  }
  return answers;
}

void print_with_ids(const Located& rows, std::span<const double> answers) {
  print("id,distance\n");
  for (std::size_t i = 0; i < answers.size(); ++i)
    print(fmt::format("{},{}\n", csv_field(rows.point_id(i)), answers[i]));
}

ExitCode run_query(const QuerySettings& settings, const std::stop_token& stop) {
  if (settings.ends.size() != (settings.pairs ? 0 : 2)) {
    throw UsageError("query takes either two vertices or --pairs");
  }
  const Oracle oracle = settings.file.open();
  Locator locator(oracle, settings.naming);
  if (settings.pairs && !settings.naming.points) {
    locator.stream_pairs(*settings.pairs, [&](const Pairs& pairs) {
      if (stop.stop_requested()) throw Cancelled();
      print_answers(answers_of_ids(oracle, pairs, settings.metres));
    });
  } else {
    const Located rows = settings.pairs ? locator.of_point_pairs(*settings.pairs)
                                        : locator.of_arguments(settings.ends);
    const std::vector<double> answers = answers_of_ends(oracle, rows.locations, settings.metres);
    if (settings.naming.wants_point_ids()) {
      print_with_ids(rows, answers);
    } else {
      print_answers(answers);
    }
  }
  locator.report_skipped();
  return ExitCode::done;
}

}  // namespace

Command query_command() {
  auto settings = std::make_shared<QuerySettings>();
  return {.name = "query",
          .summary = "Print the distance between two vertices, or of each pair in a file",
          .examples = {"query roads.kpo 1 2000", "query roads.kpo --pairs pairs.txt",
                       "query city.kpo --points 7.4197,43.7311 7.4286,43.7394"},
          .options = join(
              {settings->file.options(),
               {positionals("VERTEX", settings->ends, "The two ends"),
                option("--pairs", "PAIRS", settings->pairs,
                       "Two vertices a line; '-' is standard input"),
                metres_option(settings->metres),
                settings->naming.point_ids_option("Print CSV, with each pair of points' own id")},
               settings->naming.options()}),
          .run = [settings](const std::stop_token& stop) { return run_query(*settings, stop); }};
}

}  // namespace keyportal::cli

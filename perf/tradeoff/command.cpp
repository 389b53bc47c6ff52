// keyportal-perf tradeoff: what each method, epsilon and eta costs and buys.
#include <fmt/core.h>

#include <algorithm>
#include <keyportal/errors.hpp>

#include "apps/cli/options.hpp"
#include "perf/commands.hpp"
#include "perf/graph_source.hpp"
#include "perf/report/machine_summary.hpp"
#include "perf/report/markup.hpp"
#include "perf/report/output_folder.hpp"
#include "perf/tradeoff/results.hpp"

namespace keyportal::perf {
namespace {

using namespace cli;

struct TradeoffSettings {
  std::vector<std::string> graphs;
  std::string folder = "tradeoff";
  std::vector<std::string> methods{"gu-xu", "thorup", "additive"};
  std::vector<double> epsilons{0.5, 0.25, 0.1, 0.05, 0.02, 0.01};
  std::vector<std::string> etas{"none", "1", "2", "8"};
  std::vector<std::string> sweeps{"auto"};
  TrialLimits limits;
  ReadOptions reading;
};

/// Throws UsageError for any setting that would fail later.
std::vector<Variant> checked_variants(const TradeoffSettings& settings) {
  for (const double epsilon : settings.epsilons) check_options({.epsilon = epsilon});
  if (!(settings.limits.build_seconds > 0)) throw UsageError("the time limit must be positive");
  if (settings.limits.pairs == 0) throw UsageError("a study needs 1 pair or more");
  std::vector<Method> methods(settings.methods.size());
  std::ranges::transform(settings.methods, methods.begin(), parse_method);
  std::vector<unsigned> etas;
  for (const std::string& text : settings.etas) {
    std::optional<unsigned> eta;
    if (text != "none") parse_value(text, eta);
    check_options({.eta = eta});
    etas.push_back(eta.value_or(0));
  }
  std::vector<Sweeps> sweeps(settings.sweeps.size());
  std::ranges::transform(settings.sweeps, sweeps.begin(), parse_sweeps);
  return variants_of(methods, etas, sweeps);
}

/// All are read first, so that a mistyped name costs no hour. Equal names are told apart.
std::vector<NamedGraph> load_graphs(const TradeoffSettings& settings) {
  std::vector<NamedGraph> graphs;
  for (const std::string& source : settings.graphs) {
    NamedGraph input = load_graph(source, settings.reading);
    if (std::ranges::count(graphs, input.name, &NamedGraph::name) > 0) {
      input.name += fmt::format("-{}", graphs.size() + 1);
    }
    graphs.push_back(std::move(input));
  }
  return graphs;
}

void write_files(const OutputFolder& folder, const std::vector<GraphTrials>& results,
                 const std::string& conditions) {
  std::string body = element("p", conditions);
  for (const GraphTrials& graph : results) {
    body += element("h2", graph.graph_name);
    for (const NamedPlot& named : tradeoff_plots(graph)) {
      const std::string svg = to_svg(named.plot);
      folder.write(fmt::format("{}-{}.svg", graph.graph_name, named.name), svg);
      body += svg;
    }
    body += to_html(tradeoff_table({&graph, 1}));
  }
  folder.write("tradeoff.csv", to_csv(tradeoff_table(results)));
  folder.write("report.html", html_page("Build time, size, query time and stretch", body));
}

std::string conditions_of(const TrialLimits& limits) {
  const Machine machine = describe_machine();
  const unsigned threads = limits.building.threads;
  return fmt::format("{}. One build each, on {} and within {} s; {} queries on one thread.",
                     summary_of(machine),
                     counted(threads != 0 ? threads : machine.usable_threads, "thread"),
                     limits.build_seconds, limits.pairs);
}

ExitCode run_tradeoff(TradeoffSettings& settings, const std::stop_token& stop) {
  const std::vector<Variant> variants = checked_variants(settings);
  const std::vector<NamedGraph> graphs = load_graphs(settings);
  const OutputFolder folder(settings.folder);
  const std::string conditions = conditions_of(settings.limits);
  settings.limits.building.stop = stop;

  std::vector<GraphTrials> results;
  ExitCode code = ExitCode::done;
  const auto record = [&](const Trial& trial) {
    note(fmt::format("{}: {} at epsilon {}: {}", results.back().graph_name, trial.variant.name(),
                     trial.epsilon, outcome_name(trial.outcome)));
    if (trial.outcome == Outcome::wrong_answer) code = ExitCode::wrong_answer;
    results.back().trials.push_back(trial);
    // After every trial, so that an interrupted study keeps what it has measured.
    write_files(folder, results, conditions);
  };
  for (const NamedGraph& input : graphs) {
    results.push_back({input.name});
    for (const Variant& variant : variants) {
      run_trials(input.graph, variant, settings.epsilons, settings.limits, record);
    }
  }
  print(to_text(tradeoff_table(results)));
  note("wrote " + (folder / "report.html").string() + ", with the CSV and the plots beside it");
  return code;
}

Options tradeoff_options(TradeoffSettings& settings) {
  TrialLimits& limits = settings.limits;
  return {
      required(positionals("GRAPH", settings.graphs,
                           "Graph files, or terrain:N for a generated one of N vertices")),
      option("-o,--output", "FOLDER", settings.folder, "For the results (default tradeoff)"),
      option("--methods", "A,B,...", settings.methods, "Default: gu-xu,thorup,additive"),
      option("--epsilons", "A,B,...", settings.epsilons, "Default: 0.5,0.25,0.1,0.05,0.02,0.01"),
      option("--etas", "A,B,...", settings.etas, "Default: none,1,2,8"),
      option("--sweeps", "A,B,...", settings.sweeps,
             "With an eta: auto (default), dijkstra, products"),
      option("--time-limit", "SECONDS", limits.build_seconds, "For one build (default 120)"),
      size_option("--memory-limit", limits.building.memory_limit, "For one build, such as 4G"),
      option("--pairs", "N", limits.pairs, "Queries to time and check (default 1000000)"),
      threads_option(limits.building.threads)};
}

}  // namespace

program::Command tradeoff_command() {
  auto settings = std::make_shared<TradeoffSettings>();
  return {.name = "tradeoff",
          .summary = "Compare methods, epsilons and etas in build time, size, speed and stretch",
          .examples = {"tradeoff ny.gr terrain:100000 berlin.map --memory-limit 4G",
                       "tradeoff ny.gr --methods gu-xu --epsilons 0.5,0.1 --etas none,1"},
          .options = join({tradeoff_options(*settings), graph_options(settings->reading)}),
          .run = [settings](const std::stop_token& stop) { return run_tradeoff(*settings, stop); }};
}

}  // namespace keyportal::perf

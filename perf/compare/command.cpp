// keyportal-perf compare: build time, size and query time, beside searching, the memory's own speed
// and any peers.
#include <fmt/core.h>

#include <keyportal/bench.hpp>
#include <keyportal/errors.hpp>

#include "apps/cli/building.hpp"
#include "apps/cli/options.hpp"
#include "perf/commands.hpp"
#include "perf/compare/measures.hpp"
#include "perf/compare/peers.hpp"
#include "perf/compare/workloads.hpp"
#include "perf/graph_source.hpp"
#include "perf/report/machine_summary.hpp"
#include "perf/report/table.hpp"

namespace keyportal::perf {
namespace {

using namespace cli;

struct CompareSettings {
  std::vector<std::string> graphs;
  std::string peers;
  unsigned runs = 3;
  unsigned rebuilds = 0;
  BuildOptions building;
  ReadOptions reading;
};

struct Comparison {
  Table ours{{{"graph"},
              {"vertices"},
              {"build_s", 2},
              {"build_sweeps"},
              {"bytes_a_vertex"},
              {"peak_a_vertex"},
              {"single_ns"},
              {"batch_ns"},
              {"worst_rank_ns"}}};
  Table baselines{{{"graph"},
                   {"sweep_ms", 1},
                   {"dijkstra_us"},
                   {"bidirectional_us"},
                   {"dependent_read_ns"},
                   {"independent_read_ns"}}};
  Table ranks{{{"graph"}, {"rank"}, {"single_ns"}}};
  Table rebuilds{{{"graph"},
                  {"rebuild_s", 3},
                  {"times_faster", 2},
                  {"last_size_over_first", 2},
                  {"first_rebuild_s", 3}}};
  Table peers{{{"graph"},
               {"peer"},
               {"build_s", 1},
               {"MB"},
               {"query_ns"},
               {"build_ratio", 1},
               {"size_ratio", 1},
               {"single_ratio", 1},
               {"batch_ratio", 1}}};
  Table workloads{{{"graph"}, {"workload"}, {"for_a"}, {"ns", 1}, {"batch_ns", 1}}};
  Table peer_workloads{{{"graph"}, {"workload"}, {"peer"}, {"ns", 1}, {"ratio", 1}}};
};

void merge_workloads(const PeerFigures& peer, const std::vector<WorkloadTime>& ours, Table& table) {
  for (const auto& theirs : peer.workload_ns) {
    const auto same = std::find_if(ours.begin(), ours.end(),
                                   [&](const auto& time) { return time.name == theirs.first; });
    if (same == ours.end()) {
      note(fmt::format("{} has no workload {}, for which {} has a figure", peer.graph, theirs.first,
                       peer.index));
      continue;
    }
    table.rows.push_back(
        {peer.graph, same->name, peer.index, theirs.second, theirs.second / same->nanoseconds});
  }
}

void measure(const NamedGraph& input, const CompareSettings& settings,
             const std::vector<PeerFigures>& peers, Comparison& tables) {
  const TimedBuild built = time_build(input.graph, settings.building, settings.runs);
  const BenchResult speed = bench(built.oracle);
  const double bytes = built.oracle.info().bytes;
  const double vertices = input.graph.vertex_count();
  Searches searches(input.graph);
  const std::vector<Vertex> component = searches.largest_component();
  double worst = 0;
  for (const RankTime& time : time_by_rank(built.oracle, searches, component)) {
    tables.ranks.rows.push_back({input.name, number(time.rank), time.nanoseconds});
    worst = std::max(worst, time.nanoseconds);
  }
  const SearchTimes search = time_searches(searches, component);
  const MemoryReads reads = time_memory(built.oracle.info().bytes);
  tables.ours.rows.push_back({input.name, vertices, built.seconds, built.seconds / search.sweep,
                              bytes / vertices, built.peak_bytes / vertices, speed.single_ns,
                              speed.batch_ns, worst});
  tables.baselines.rows.push_back({input.name, 1e3 * search.sweep, 1e6 * search.dijkstra,
                                   1e6 * search.bidirectional, reads.dependent, reads.independent});
  if (settings.rebuilds > 0) {
    const Rebuilds again = time_rebuilds(built.oracle, settings.building, settings.rebuilds);
    tables.rebuilds.rows.push_back({input.name, again.seconds, built.seconds / again.seconds,
                                    again.growth, again.first_seconds});
  }
  const auto workloads = time_workloads(built.oracle, searches, component);
  for (const WorkloadTime& time : workloads) {
    tables.workloads.rows.push_back(
        {input.name, time.name, time.unit, time.nanoseconds, time.batch_nanoseconds});
  }
  for (const PeerFigures& peer : peers) {
    if (peer.graph != input.name) continue;
    merge_workloads(peer, workloads, tables.peer_workloads);
    tables.peers.rows.push_back({input.name, peer.index, peer.build_seconds, peer.bytes / 1e6,
                                 peer.query_ns, peer.build_seconds / built.seconds,
                                 peer.bytes / bytes, peer.query_ns / speed.single_ns,
                                 peer.query_ns / speed.batch_ns});
  }
}

ExitCode run_comparison(CompareSettings& settings, const std::stop_token& stop) {
  if (settings.runs == 0) throw UsageError("--runs must be at least 1");
  check_options(settings.building);
  settings.building.stop = stop;
  const auto peers =
      settings.peers.empty() ? std::vector<PeerFigures>() : read_peers(settings.peers);
  Comparison tables;
  for (const std::string& source : settings.graphs) {
    const NamedGraph input = load_graph(source, settings.reading);
    note("measuring " + input.name);
    const std::size_t merged = tables.peers.rows.size();
    measure(input, settings, peers, tables);
    if (!peers.empty() && merged == tables.peers.rows.size())
      note("no peer has figures for " + input.name);
  }
  print(summary_of(describe_machine()) + "\n");
  for (const Table* table : {&tables.ours, &tables.peers, &tables.baselines, &tables.rebuilds,
                             &tables.ranks, &tables.workloads, &tables.peer_workloads}) {
    if (!table->rows.empty()) print("\n" + to_text(*table));
  }
  return ExitCode::done;
}

}  // namespace

program::Command compare_command() {
  auto settings = std::make_shared<CompareSettings>();
  const Options own{
      required(positionals("GRAPH", settings->graphs,
                           "Graph files, or terrain:N for a generated one of N vertices")),
      option("--peers", "CSV", settings->peers,
             "Figures to merge in: graph,index,build_seconds,bytes,query_ns[,workloads]"),
      option("--runs", "N", settings->runs, "Builds of each graph; the median counts (default 3)"),
      option("--rebuilds", "N", settings->rebuilds, "Also time this many rebuilds in a row")};
  return {
      .name = "compare",
      .summary = "Measure builds and queries, beside searches, memory reads and peers",
      .examples = {"compare ny.gr berlin.map --threads 2 --peers peers.csv",
                   "compare terrain:200000 terrain:2000000 --method thorup"},
      .options = join({own,
                       accuracy_options(settings->building),
                       {threads_option(settings->building.threads)},
                       graph_options(settings->reading)}),
      .run = [settings](const std::stop_token& stop) { return run_comparison(*settings, stop); }};
}

}  // namespace keyportal::perf

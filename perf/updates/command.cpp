// keyportal-perf updates: an updater's batches by size, beside rebuilds and any peers.
#include <fmt/core.h>

#include <keyportal/updater.hpp>

#include "apps/cli/building.hpp"
#include "apps/cli/options.hpp"
#include "perf/commands.hpp"
#include "perf/compare/peers.hpp"
#include "perf/graph_source.hpp"
#include "perf/report/machine_summary.hpp"
#include "perf/report/table.hpp"
#include "perf/updates/batches.hpp"

namespace keyportal::perf {
namespace {

using namespace cli;

struct UpdateSettings {
  std::vector<std::string> graphs;
  std::string peers;
  BatchLimits limits;
  BuildOptions building;
  ReadOptions reading;
};

struct UpdateTables {
  Table memory{{{"graph"}, {"oracle_MB", 1}, {"held_MB", 1}, {"held_over_oracle", 2}, {"wrong"}}};
  Table ours{{{"graph"},
              {"batch"},
              {"batches"},
              {"median_ms", 3},
              {"mean_ms", 3},
              {"rebuild_ms", 1},
              {"median_times_faster", 1},
              {"mean_times_faster", 1}}};
  Table peers{{{"graph"},
               {"batch"},
               {"peer"},
               {"median_ms", 3},
               {"mean_ms", 3},
               {"median_ratio", 2},
               {"mean_ratio", 2}}};
};

/// Returns how many answers were wrong.
std::uint64_t measure_updates(const NamedGraph& input, const UpdateSettings& settings,
                              std::span<const PeerBatch> peers, UpdateTables& tables) {
  Oracle first = build(input.graph, settings.building);
  const BatchStudy rebuilds = time_batches(first,
                                           [&](const Oracle& latest, auto changes) {
                                             return rebuild(latest, changes, settings.building);
                                           },
                                           {3, settings.limits.seconds});
  Updater updater(first, settings.building);
  const BatchStudy updates = time_batches(
      std::move(first),
      [&](const Oracle& /*latest*/, auto changes) { return updater.apply(changes); },
      settings.limits);

  BuildReport report;
  BuildOptions reporting = settings.building;
  reporting.report = &report;
  const double bytes = updater.apply_with({}, reporting).info().bytes;
  tables.memory.rows.push_back({input.name, bytes / 1e6, report.peak_bytes / 1e6,
                                report.peak_bytes / bytes, number(updates.wrong + rebuilds.wrong)});
  for (std::size_t i = 0; i < updates.times.size(); ++i) {
    const auto& [batch, count, median, mean] = updates.times[i];
    const double whole = rebuilds.times[i].median_ms;
    tables.ours.rows.push_back(
        {input.name, batch, number(count), median, mean, whole, whole / median, whole / mean});
    for (const PeerBatch& peer : peers) {
      if (peer.graph != input.name || peer.batch != batch) continue;
      tables.peers.rows.push_back({input.name, batch, peer.index, peer.median_ms, peer.mean_ms,
                                   peer.median_ms / median, peer.mean_ms / mean});
    }
  }
  return updates.wrong + rebuilds.wrong;
}

ExitCode run_updates(UpdateSettings& settings, const std::stop_token& stop) {
  check_options(settings.building);
  settings.building.stop = stop;
  const auto peers =
      settings.peers.empty() ? std::vector<PeerBatch>() : read_peer_batches(settings.peers);
  UpdateTables tables;
  std::uint64_t wrong = 0;
  for (const std::string& source : settings.graphs) {
    const NamedGraph input = load_graph(source, settings.reading);
    note("measuring " + input.name);
    wrong += measure_updates(input, settings, peers, tables);
  }
  if (const std::size_t unused = peers.size() - std::min(peers.size(), tables.peers.rows.size()))
    note(fmt::format("peers' rows that name another graph or batch: {}", unused));
  print(summary_of(describe_machine()) + "\n");
  for (const Table* table : {&tables.ours, &tables.peers, &tables.memory}) {
    if (!table->rows.empty()) print("\n" + to_text(*table));
  }
  if (wrong > 0) note("an oracle gave a wrong answer");
  return wrong > 0 ? ExitCode::wrong_answer : ExitCode::done;
}

}  // namespace

program::Command updates_command() {
  auto settings = std::make_shared<UpdateSettings>();
  const Options own{
      required(positionals("GRAPH", settings->graphs,
                           "Graph files, or terrain:N for a generated one of N vertices")),
      option("--peers", "CSV", settings->peers,
             "Times to merge in: graph,index,batch,median_ms,mean_ms"),
      option("--seconds", "S", settings->limits.seconds,
             "Stop timing a kind of batch after this long (default 15)")};
  return {.name = "updates",
          .summary = "Time an updater's batches by size, beside rebuilds and peers",
          .examples = {"updates ny.gr berlin.map --threads 2 --peers peers.csv"},
          .options = join({own,
                           accuracy_options(settings->building),
                           {threads_option(settings->building.threads)},
                           graph_options(settings->reading)}),
          .run = [settings](const std::stop_token& stop) { return run_updates(*settings, stop); }};
}

}  // namespace keyportal::perf

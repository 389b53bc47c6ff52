// keyportal nearest: the nearest few targets, those within a radius, or both at once.
#include <fmt/compile.h>

#include <algorithm>
#include <keyportal/errors.hpp>
#include <keyportal/matrix.hpp>
#include <keyportal/nearby.hpp>

#include "apps/cli/locator.hpp"

namespace keyportal::cli {
namespace {

struct NearestSettings {
  OracleFile file;
  std::vector<std::string> named_sources;
  std::optional<std::string> sources;
  std::optional<std::string> targets;
  std::optional<std::uint64_t> count;
  std::optional<double> radius;
  bool towards = false;
  unsigned threads = 0;
  Naming naming;
};

void check(const NearestSettings& settings) {
  if (settings.named_sources.empty() != settings.sources.has_value()) {
    throw UsageError("nearest takes either a vertex or --sources");
  }
  if (settings.count == 0U) throw UsageError("--count must be 1 or more");
  if (!(settings.radius.value_or(0) >= 0)) throw UsageError("--radius must be 0 or more");
}

/// An id counts once however often it is listed, and ties go by the order of the graph. Points are
/// rows of their own, even on one vertex.
Located distinct_targets(Located rows) {
  if (!rows.points.empty()) return rows;
  std::vector<Location>& all = rows.locations;
  std::sort(all.begin(), all.end(), [](auto& a, auto& b) { return a.from.index < b.from.index; });
  all.erase(std::unique(all.begin(), all.end()), all.end());
  return rows;
}

class NearestTable {
 public:
  /// Without `targets`, these are all vertices.
  NearestTable(const Oracle& oracle, const Locator& locator, const Located& sources,
               const std::optional<Located>& targets)
      : oracle_(oracle),
        sources_(sources),
        targets_(targets),
        names_(locator.vertex_names(sources)),
        has_target_ids_(targets && !targets->ids.empty()) {
    print(fmt::format("source,target,distance{}{}\n", sources.ids.empty() ? "" : ",source_id",
                      has_target_ids_ ? ",target_id" : ""));
  }

  void add(std::size_t source, std::span<const Match> matches) const {
    const std::string name = csv_field(names_[source]);
    const std::string id = sources_.ids.empty() ? "" : ',' + csv_field(sources_.ids[source]);
    if (!sources_.locations[source].known())
      print(fmt::format("{},nan,nan{}{}\n", name, id, has_target_ids_ ? ",nan" : ""));
    fmt::memory_buffer lines;
    for (const auto& [target, distance] : matches) {
      const Vertex vertex = targets_ ? targets_->locations[target].nearer_end()
                                     : Vertex{static_cast<std::uint32_t>(target)};
      fmt::format_to(fmt::appender(lines), FMT_COMPILE("{},{},{}{}"), name,
                     csv_field(oracle_.id(vertex)), distance, id);
      if (targets_ && has_target_ids_) lines.append(',' + csv_field(targets_->ids[target]));
      lines.push_back('\n');
    }
    print({lines.data(), lines.size()});
  }

 private:
  const Oracle& oracle_;
  const Located& sources_;
  const std::optional<Located>& targets_;
  std::vector<std::string> names_;
  bool has_target_ids_;
};

ExitCode run_nearest(const NearestSettings& settings, const std::stop_token& stop) {
  check(settings);
  const Oracle oracle = settings.file.open(settings.threads);
  Locator locator(oracle, settings.naming);
  const Located sources = settings.sources ? locator.of_file(*settings.sources)
                                           : locator.of_arguments(settings.named_sources);
  std::optional<Located> targets;
  if (settings.targets) targets = distinct_targets(locator.of_file(*settings.targets));
  locator.report_skipped();

  NearbyLimits limits;
  limits.radius = settings.radius.value_or(limits.radius);
  limits.count = settings.count.value_or(settings.radius ? limits.count : 1);
  const NearestTable table(oracle, locator, sources, targets);
  const TargetSet set = targets ? TargetSet(oracle, targets->locations) : TargetSet(oracle);
  find_nearby(settings.towards ? set.towards() : set, sources.locations, limits,
              std::bind_front(&NearestTable::add, &table),
              {.threads = settings.threads, .stop = stop});
  return ExitCode::done;
}

}  // namespace

Command nearest_command() {
  auto settings = std::make_shared<NearestSettings>();
  const Options own{
      positionals("VERTEX", settings->named_sources, "Where to measure from"),
      option("--sources", "IDS", settings->sources, "Or a file of them, one a line"),
      option("--targets", "IDS", settings->targets, "The candidates (default: every vertex)"),
      option("-k,--count", "K", settings->count,
             "The K smallest answers; the i-th is within the guarantee of the truly\n"
             "i-th nearest (default: 1, or all within --radius)"),
      option("--radius", "R", settings->radius,
             "Only answers up to R: all listed are truly within R, and none within\n"
             "R / (1 + epsilon) is missed (additive: R - epsilon * diameter)"),
      flag("--towards", settings->towards, "Measure from the targets to each source"),
      threads_option(settings->threads)};
  return {.name = "nearest",
          .summary = "List the nearest targets, or those within a radius, as CSV",
          .examples = {"nearest roads.kpo 17 --targets shops.txt -k 3",
                       "nearest roads.kpo --sources depots.txt --targets shops.txt --radius 5000"},
          .options = join({settings->file.options(), own, settings->naming.options()}),
          .run = [settings](const std::stop_token& stop) { return run_nearest(*settings, stop); }};
}

}  // namespace keyportal::cli

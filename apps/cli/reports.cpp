// Scripts depend on these keys: add to them, but never rename one.
#include "apps/cli/reports.hpp"

#include <fmt/core.h>

#include <nlohmann/json.hpp>

#include "apps/program/terminal.hpp"

namespace keyportal::cli {
namespace {

using Json = nlohmann::ordered_json;

std::string readable(const Json& value) {
  if (value.is_string()) return value.get<std::string>();
  if (value.is_number_float()) return fmt::format("{:.6g}", value.get<double>());
  return value.is_null() ? "none" : value.dump();
}

void print_figures(const Json& figures, bool as_json) {
  if (as_json)
    return program::print(figures.dump(2, ' ', false, Json::error_handler_t::replace) + '\n');
  for (const auto& figure : figures.items()) {
    program::print(fmt::format("{:<19}{}\n", figure.key(), readable(figure.value())));
  }
}

Json info_figures(const OracleInfo& info) {
  return {{"vertices", info.vertices},     {"edges", info.edges},
          {"components", info.components}, {"method", method_name(info.method)},
          {"epsilon", info.epsilon},       {"eta", info.eta ? Json(*info.eta) : Json()},
          {"bytes", info.bytes},           {"format_version", info.format_version},
          {"scales", info.scales},         {"clusters", info.clusters},
          {"classes", info.classes},       {"key_portal_tables", info.key_portal_tables},
          {"max_probes", info.max_probes}, {"directed", info.directed},
          {"layout", info.layout},         {"swept_by", sweeps_name(info.sweeps)},
          {"turns", info.turns},           {"keeps_metres", info.keeps_metres}};
}

Json input_figures(const GraphReport& input) {
  return {{"one_way_arcs", input.one_way_arcs},
          {"unequal_opposite_arcs", input.unequal_opposite_arcs},
          {"parallel_edges", input.parallel_edges},
          {"loops", input.loops},
          {"zero_lengths", input.zero_lengths},
          {"notes", input.notes}};
}

}  // namespace

void print_info(const OracleInfo& info, bool as_json) {
  print_figures(info_figures(info), as_json);
}

void print_build_json(const Oracle& oracle, const BuildReport& build, const GraphReport* input) {
  Json stages = Json::array();
  for (const StageReport& stage : build.stages) {
    stages.push_back(
        {{"name", stage.name}, {"work_seconds", stage.work_seconds}, {"tasks", stage.tasks}});
  }
  Json figures = info_figures(oracle.info());
  figures.update(
      {{"seconds", build.seconds},
       {"threads", build.threads},
       {"work_seconds", build.work_seconds},
       {"span_seconds", build.span_seconds},
       {"peak_bytes", build.peak_bytes},
       {"stages", stages},
       {"sweeps", {{"dijkstra", build.sweeps.dijkstra}, {"products", build.sweeps.products}}}});
  figures["whole"] = {{"seconds", build.whole.seconds},
                      {"work_seconds", build.whole.work_seconds},
                      {"span_seconds", build.whole.span_seconds},
                      {"outside_tasks_seconds", build.whole.outside_tasks_seconds}};
  if (input != nullptr) figures["input"] = input_figures(*input);
  print_figures(figures, true);
}

void print_verification(const Oracle& oracle, const Verification& verification, bool as_json) {
  print_figures({{"method", method_name(oracle.info().method)},
                 {"epsilon", oracle.info().epsilon},
                 {"pairs", verification.pairs},
                 {"violations", verification.violations},
                 {"mean_stretch", verification.mean_stretch},
                 {"worst_stretch", verification.worst_stretch}},
                as_json);
}

void print_bench(const BenchOptions& options, const BenchResult& result, bool as_json) {
  print_figures(
      {{"pairs", options.pairs}, {"single_ns", result.single_ns}, {"batch_ns", result.batch_ns}},
      as_json);
}

}  // namespace keyportal::cli

#include "perf/scaling/json_files.hpp"

#include <algorithm>
#include <cmath>
#include <fstream>
#include <keyportal/errors.hpp>
#include <nlohmann/json.hpp>

#include "perf/scaling/replay.hpp"

namespace keyportal::perf {
namespace {

using Json = nlohmann::ordered_json;

template <class Value>
Json or_null(const std::optional<Value>& value) {
  return value ? Json(*value) : Json();
}

Json cell_json(const Cell& cell, const Column& column) {
  const double* value = std::get_if<double>(&cell);
  if (value == nullptr) return std::get<std::string>(cell);
  return column.decimals == 0 && std::isfinite(*value) ? Json(std::llround(*value)) : Json(*value);
}

Json table_json(const Table& table) {
  Json rows = Json::array();
  for (const std::vector<Cell>& cells : table.rows) {
    Json& row = rows.emplace_back();
    for (std::size_t i = 0; i < cells.size(); ++i) {
      row[table.columns[i].name] = cell_json(cells[i], table.columns[i]);
    }
  }
  return rows;
}

Json machine_json(const Machine& machine) {
  return {{"cpu_model", machine.cpu_model},
          {"packages", machine.packages},
          {"numa_nodes", machine.numa_nodes},
          {"cores", machine.cores},
          {"hardware_threads", machine.hardware_threads},
          {"cpu_quota", or_null(machine.cpu_quota)},
          {"usable_threads", machine.usable_threads},
          {"usable_memory", machine.usable_memory}};
}

std::vector<TaskRecord> tasks_in(const Json& trace) {
  std::vector<TaskRecord> tasks;
  for (const Json& event : trace.at("traceEvents")) {
    if (event.at("ph") != "X") continue;
    const double start = event.at("ts").get<double>() / 1e6;
    tasks.push_back(
        {.stage = event.at("name").get<std::string>(),
         .start = start,
         .end = start + event.at("dur").get<double>() / 1e6,
         .dependencies = event.at("args").at("dependencies").get<std::vector<std::uint32_t>>()});
  }
  return tasks;
}

bool can_replay(const std::vector<TaskRecord>& tasks) {
  for (std::size_t id = 0; id < tasks.size(); ++id) {
    const auto is_earlier = [id](std::uint32_t other) { return other < id; };
    if (!std::ranges::all_of(tasks[id].dependencies, is_earlier)) return false;
    if (tasks[id].end < tasks[id].start) return false;
  }
  return !tasks.empty();
}

}  // namespace

std::string json_report(const ScalingStudy& study, const ScalingAnalysis& analysis) {
  const BuildOptions& building = study.plan.building;
  const Json report{{"graph", study.graph_name},
                    {"vertices", study.strong.front().vertices},
                    {"method", method_name(building.method)},
                    {"epsilon", building.epsilon},
                    {"eta", or_null(building.eta)},
                    {"pinned", building.pin_threads},
                    {"warm_ups", study.plan.warm_ups},
                    {"repeats", study.plan.repeats},
                    {"machine", machine_json(study.machine)},
                    {"warnings", analysis.warnings},
                    {"strong", table_json(analysis.strong)},
                    {"weak", table_json(analysis.weak)},
                    {"stages", table_json(analysis.stages)},
                    {"replay_caveat", simulation_caveat},
                    {"replay", table_json(analysis.replay)},
                    {"replay_check", table_json(analysis.replay_check)},
                    {"commands", table_json(analysis.commands)},
                    {"command_replay", table_json(analysis.command_replay)}};
  return report.dump(2, ' ', false, Json::error_handler_t::replace) + '\n';
}

std::vector<TaskRecord> read_trace(const std::filesystem::path& path) {
  std::ifstream file(path);
  if (!file || std::filesystem::is_directory(path)) {
    throw InputError(path.string(), 0, "cannot read the file");
  }
  const std::string cause = "not a trace from `keyportal build --trace`: ";
  try {
    std::vector<TaskRecord> tasks = tasks_in(Json::parse(file));
    if (can_replay(tasks)) return tasks;
    throw InputError(path.string(), 0, cause + "its tasks are missing or out of order");
  } catch (const Json::exception& error) {
    throw InputError(path.string(), 0, cause + error.what());
  }
}

}  // namespace keyportal::perf

#include "perf/scaling/html_report.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "apps/program/terminal.hpp"
#include "perf/report/machine_summary.hpp"
#include "perf/report/markup.hpp"
#include "perf/report/plot.hpp"
#include "perf/scaling/replay.hpp"
#include "perf/scaling/timeline.hpp"

namespace keyportal::perf {
namespace {

using program::counted;

constexpr std::size_t grey = 12;

Axis threads_axis() { return {"threads", Scale::log2}; }

std::vector<Point> points(const Table& table, std::string_view x, std::string_view y) {
  const std::vector<double> xs = table.numbers(x);
  const std::vector<double> ys = table.numbers(y);
  std::vector<Point> pairs(xs.size());
  for (std::size_t i = 0; i < pairs.size(); ++i) pairs[i] = {xs[i], ys[i]};
  return pairs;
}

std::string draw(std::string title, Axis x, Axis y, std::vector<Series> series) {
  return to_svg(Plot{std::move(title), std::move(x), std::move(y), std::move(series)});
}

Series guide(std::string name, std::vector<Point> through) {
  return {std::move(name), std::move(through), grey, Marker::none, true};
}

std::string efficiency_plot(const Table& table, std::string title) {
  return draw(std::move(title), threads_axis(), {"fraction of the ideal"},
              {{"efficiency", points(table, "threads", "efficiency")},
               {"threads busy", points(table, "threads", "busy"), 2, Marker::square}});
}

std::string introduction(const ScalingStudy& study, const ScalingAnalysis& analysis) {
  const ScalingPlan& plan = study.plan;
  const BuildOptions& building = plan.building;
  std::string html = element(
      "p", fmt::format("{} vertices; {} at epsilon {}{}; threads {}. Each time is the median of "
                       "{}, after {}. Only the times from file to file include reading and saving.",
                       study.strong.front().vertices, method_name(building.method),
                       building.epsilon, building.eta ? fmt::format(", eta {}", *building.eta) : "",
                       building.pin_threads ? "pinned" : "not pinned",
                       counted(plan.repeats, "build"), counted(plan.warm_ups, "warm-up")));
  html += element("p", summary_of(study.machine) + ".");
  for (const std::string& warning : analysis.warnings) {
    html += fmt::format("<p class=\"warning\">Warning: {}.</p>\n", escape(warning));
  }
  return html;
}

std::string strong_section(const Table& strong) {
  return element("h2", "Strong scaling") +
         element("p",
                 "The same graph on more threads. The serial fraction is Karp and Flatt's: the "
                 "share of serial work that would explain the speed-up. Parallelism is work over "
                 "span, the most speed-up that the tasks allow.") +
         draw("Speed-up", threads_axis(), {"times faster than one thread", Scale::log2},
              {guide("ideal", points(strong, "threads", "threads")),
               {"measured", points(strong, "threads", "speedup")}}) +
         efficiency_plot(strong, "Efficiency") + to_html(strong);
}

std::string weak_section(const Table& weak) {
  if (weak.rows.empty()) return "";
  return element("h2", "Weak scaling") +
         element("p",
                 "The same vertices for each thread, on growing parts of the graph. A build's work "
                 "grows a little faster than its vertices, so efficiency falls even while every "
                 "thread is busy.") +
         draw("Build time", threads_axis(), {"seconds"},
              {{"measured", points(weak, "threads", "seconds")}}) +
         efficiency_plot(weak, "Weak efficiency") + to_html(weak);
}

Table rows_where(Table table, std::size_t column, const Cell& value) {
  std::erase_if(table.rows, [&](const std::vector<Cell>& row) { return row[column] != value; });
  return table;
}

/// The most work first, so that the stages that matter get the clearest colours.
std::vector<std::string> stage_names(const ScalingStudy& study) {
  std::vector<StageReport> stages = study.strong.back().median.stages;
  std::ranges::stable_sort(stages, std::greater(), &StageReport::work_seconds);
  std::vector<std::string> names;
  names.reserve(stages.size());
  for (const StageReport& stage : stages) names.push_back(stage.name);
  return names;
}

std::string stage_section(const ScalingStudy& study, const Table& stages) {
  std::vector<Series> work;
  std::vector<Series> span;
  for (const std::string& name : stage_names(study)) {
    const Table stage = rows_where(stages, 1, name);
    work.push_back({name, points(stage, "threads", "work_seconds"), work.size()});
    span.push_back({name, points(stage, "threads", "span_seconds"), span.size()});
  }
  return element("h2", "Time by stage") +
         element("p",
                 "A stage whose work grows with the threads is waiting for memory or for a core. "
                 "A stage with much of the critical path limits the speed-up on many cores.") +
         draw("Work by stage", threads_axis(), {"seconds, over all threads"}, work) +
         draw("Critical path by stage", threads_axis(), {"seconds"}, span) +
         to_html(rows_where(stages, 0, 1.0));
}

std::string timeline_section(const ScalingStudy& study) {
  return element("h2", "Task timeline") +
         element("p",
                 "The median build on the most threads; white is idle. Perfetto shows every single "
                 "task, from trace.json.") +
         timeline_svg(study.strong.back().median, stage_names(study));
}

std::string command_section(const ScalingAnalysis& analysis) {
  if (analysis.commands.rows.empty()) return "";
  std::vector<Series> series;
  for (const std::string name : {"build", "rebuild"}) {
    const std::size_t colour = series.size() / 2;
    series.push_back({name + ", measured",
                      points(rows_where(analysis.commands, 0, name), "threads", "speedup"),
                      colour});
    series.push_back(
        {name + ", simulated",
         points(rows_where(analysis.command_replay, 0, name), "cores", "simulated_speedup"), colour,
         Marker::diamond, true});
  }
  return element("h2", "From file to file") +
         element("p",
                 "Whole commands, with reading, opening and saving. The simulation counts the time "
                 "outside all tasks as serial.") +
         draw("Speed-up of whole commands", {"threads or cores", Scale::log2},
              {"times faster than one", Scale::log2}, series) +
         to_html(analysis.commands) + element("p", simulation_caveat) +
         to_html(analysis.command_replay);
}

std::string replay_section(const ScalingAnalysis& analysis) {
  const Table& replay = analysis.replay;
  return element("h2", "Simulated replay") + element("p", simulation_caveat) +
         draw(
             "Speed-up, simulated from the trace of one thread", {"cores", Scale::log2},
             {"times faster than one", Scale::log2},
             {guide("bound from work and span", points(replay, "cores", "speedup_bound")),
              {"simulated", points(replay, "cores", "simulated_speedup"), 1, Marker::diamond, true},
              {"measured, by threads", points(analysis.strong, "threads", "speedup")}}) +
         to_html(replay) + element("h3", "The replay against the measured builds") +
         to_html(analysis.replay_check);
}

}  // namespace

std::string html_report(const ScalingStudy& study, const ScalingAnalysis& analysis) {
  return html_page("Scaling of the build on " + study.graph_name,
                   introduction(study, analysis) + command_section(analysis) +
                       strong_section(analysis.strong) + weak_section(analysis.weak) +
                       stage_section(study, analysis.stages) + timeline_section(study) +
                       replay_section(analysis));
}

}  // namespace keyportal::perf

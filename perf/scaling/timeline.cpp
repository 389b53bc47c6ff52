#include "perf/scaling/timeline.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <numeric>

#include "apps/program/terminal.hpp"
#include "perf/report/axis.hpp"
#include "perf/report/legend.hpp"
#include "perf/report/markup.hpp"
#include "perf/scaling/replay.hpp"

namespace keyportal::perf {
namespace {

constexpr std::size_t pixels = 1000;
constexpr double lanes_left = 96;
constexpr double lanes_top = 36;
constexpr double picture_width = lanes_left + pixels + 24;

class Lane {
 public:
  Lane(std::span<const std::string> stages, double seconds)
      : stages_(stages), pixel_seconds_(seconds / pixels), filled_(pixels * (stages.size() + 1)) {}

  void add(const TaskRecord& task) {
    const std::size_t stage = std::ranges::find(stages_, task.stage) - stages_.begin();
    const double start = task.start / pixel_seconds_;
    const double end = std::min<double>(task.end / pixel_seconds_, pixels);
    for (auto pixel = static_cast<std::size_t>(start); static_cast<double>(pixel) < end; ++pixel) {
      const auto edge = static_cast<double>(pixel);
      filled_[pixel * (stages_.size() + 1) + stage] +=
          std::min(end, edge + 1) - std::max(start, edge);
    }
  }

  [[nodiscard]] std::string draw(double y, double height) const {
    std::string svg;
    for (std::size_t first = 0, end = 0; first < pixels; first = end) {
      const std::size_t stage = stage_at(first);
      while (end < pixels && stage_at(end) == stage) ++end;
      if (stage == stages_.size()) continue;
      svg += fmt::format(
          R"(<rect x="{}" y="{}" width="{}" height="{}" fill="{}"><title>{}</title></rect>)",
          lanes_left + static_cast<double>(first), y, end - first, height, colour(stage),
          escape(stages_[stage]));
    }
    return svg + '\n';
  }

 private:
  /// One past the last stage where the lane is mostly idle.
  [[nodiscard]] std::size_t stage_at(std::size_t pixel) const {
    const auto shares = std::span(filled_).subspan(pixel * (stages_.size() + 1), stages_.size());
    if (std::accumulate(shares.begin(), shares.end(), 0.0) < 0.5) return stages_.size();
    return std::ranges::max_element(shares) - shares.begin();
  }

  std::span<const std::string> stages_;
  double pixel_seconds_;
  std::vector<double> filled_;
};

std::string draw_time_axis(double seconds, double bottom) {
  std::string svg = svg_text(lanes_left + pixels / 2.0, bottom + 35, "seconds");
  const AxisRange range(Scale::linear, std::array{seconds});
  for (const double tick : range.ticks()) {
    if (tick > seconds) break;
    const double x = lanes_left + pixels * tick / seconds;
    svg += fmt::format(R"(<path d="M{:.1f} {}V{}" stroke="#ccc"/>)", x, lanes_top, bottom + 4);
    svg += svg_text(x, bottom + 17, tick_label(tick));
  }
  return R"(<g text-anchor="middle">)" + svg + "</g>\n";
}

std::string draw_lane_name(std::string_view name, double y, double height) {
  return svg_text(lanes_left - 8, y + height / 2 + 4, name, R"(text-anchor="end")");
}

}  // namespace

std::string timeline_svg(const BuildReport& report, std::span<const std::string> stages) {
  const Lane empty(stages, report.seconds);
  std::vector<Lane> lanes(report.threads, empty);
  for (const TaskRecord& task : report.tasks) {
    if (task.thread >= lanes.size()) lanes.resize(task.thread + 1, empty);
    lanes[task.thread].add(task);
  }
  Lane critical = empty;
  for (const std::uint32_t id : critical_path(report.tasks)) critical.add(report.tasks[id]);

  const auto pitch = static_cast<double>(std::clamp<std::size_t>(512 / lanes.size(), 4, 32));
  const std::size_t lanes_per_name = pitch < 14 ? 8 : 1;
  std::string svg;
  double y = lanes_top;
  for (std::size_t thread = 0; thread < lanes.size(); ++thread, y += pitch) {
    svg += lanes[thread].draw(y, pitch - 1);
    if (thread % lanes_per_name == 0)
      svg += draw_lane_name(fmt::format("thread {}", thread), y, pitch);
  }
  svg += critical.draw(y + 8, 16) + draw_lane_name("critical path", y + 8, 16);
  const double bottom = y + 28;

  Legend legend(lanes_left, picture_width, bottom + 56);
  for (std::size_t stage = 0; stage < stages.size(); ++stage) {
    legend.add(stages[stage],
               fmt::format(R"(<path d="M0-6h12v12h-12z" fill="{}"/>)", colour(stage)));
  }
  return svg_picture(picture_width, legend.bottom(),
                     fmt::format("{} tasks on {}", report.tasks.size(),
                                 program::counted(report.threads, "thread")),
                     draw_time_axis(report.seconds, bottom) + svg + legend.svg());
}

}  // namespace keyportal::perf

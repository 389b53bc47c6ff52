#include "perf/tradeoff/results.hpp"

#include <array>

namespace keyportal::perf {
namespace {

struct Figure {
  const char* column;
  int decimals;
  const char* label;
  double (*of)(const Trial&);
  Scale scale = Scale::log10;
};

double bytes_per_vertex(const Trial& trial) {
  return static_cast<double>(trial.info.bytes) / static_cast<double>(trial.info.vertices);
}
double query_ns(const Trial& trial) { return trial.speed.single_ns; }
double epsilon_of(const Trial& trial) { return trial.epsilon; }

constexpr Figure size_figure{"bytes_per_vertex", 0, "bytes a vertex", bytes_per_vertex};
constexpr Figure query_figure{"query_ns", 0, "nanoseconds a query", query_ns};
constexpr Figure epsilon_figure{"epsilon", 3, "epsilon", epsilon_of};

constexpr std::array figures{
    Figure{"build_seconds", 2, "seconds to build",
           [](const Trial& trial) { return trial.build_seconds; }},
    size_figure,
    query_figure,
    Figure{"batch_ns", 0, "nanoseconds a pair in a batch",
           [](const Trial& trial) { return trial.speed.batch_ns; }},
    Figure{"max_probes", 0, "most probes",
           [](const Trial& trial) { return static_cast<double>(trial.info.max_probes); }},
    Figure{"mean_probes", 1, "mean probes", [](const Trial& trial) { return trial.mean_probes; }},
    Figure{"classes", 0, "classes",
           [](const Trial& trial) { return static_cast<double>(trial.info.classes); },
           Scale::linear},
    Figure{"mean_stretch", 4, "mean stretch",
           [](const Trial& trial) { return trial.verification.mean_stretch; }},
    Figure{"worst_stretch", 4, "worst stretch",
           [](const Trial& trial) { return trial.verification.worst_stretch; }}};

/// Stretches all lie close to 1, so a plot shows what they exceed it by.
bool is_stretch(const Figure& figure) {
  return std::string_view(figure.column).ends_with("stretch");
}

/// The colour tells the method, and the marker tells the eta and the sweeps.
Series empty_series(const Variant& variant, std::size_t earlier_of_method) {
  constexpr std::size_t markers = 4;
  return {.name = variant.name(),
          .colour = static_cast<std::size_t>(variant.method),
          .marker = static_cast<Marker>(earlier_of_method % markers),
          .dashed = variant.eta.has_value()};
}

Plot plot_of(const GraphTrials& graph, const Figure& x, const Figure& y) {
  const std::string label = y.label + std::string(is_stretch(y) ? " - 1" : "");
  Plot plot{graph.graph_name + ": " + y.label, {x.label, x.scale}, {label, y.scale}};
  std::array<std::size_t, 3> series_of_method{};
  for (const Trial& trial : graph.trials) {
    const Variant& variant = trial.variant;
    if (plot.series.empty() || plot.series.back().name != variant.name()) {
      const auto method = static_cast<std::size_t>(variant.method);
      plot.series.push_back(empty_series(variant, series_of_method.at(method)++));
    }
    if (!trial.built()) continue;
    plot.series.back().points.push_back({x.of(trial), y.of(trial) - (is_stretch(y) ? 1 : 0)});
  }
  return plot;
}

}  // namespace

std::string outcome_name(Outcome outcome) {
  constexpr std::array names{"ok", "wrong answer", "memory limit", "time limit", "not tried"};
  return names.at(static_cast<std::size_t>(outcome));
}

Table tradeoff_table(std::span<const GraphTrials> graphs) {
  Table table{{{"graph"}, {"method"}, {"eta"}, {"epsilon", 3}, {"outcome"}}};
  for (const Figure& figure : figures) table.columns.push_back({figure.column, figure.decimals});
  table.columns.push_back({"sweeps"});
  for (const GraphTrials& graph : graphs) {
    for (const Trial& trial : graph.trials) {
      const Variant& variant = trial.variant;
      std::vector<Cell> row{graph.graph_name, std::string(method_name(variant.method)),
                            variant.eta ? number(*variant.eta) : no_value(), trial.epsilon,
                            outcome_name(trial.outcome)};
      for (const Figure& figure : figures) {
        row.push_back(trial.built() ? Cell(figure.of(trial)) : no_value());
      }
      row.push_back(variant.eta ? Cell(std::string(sweeps_name(variant.sweeps))) : no_value());
      table.rows.push_back(std::move(row));
    }
  }
  return table;
}

std::vector<NamedPlot> tradeoff_plots(const GraphTrials& graph) {
  std::vector<NamedPlot> plots{{"query_against_size", plot_of(graph, size_figure, query_figure)}};
  plots[0].plot.title = graph.graph_name + ": query time against size";
  for (const Figure& figure : figures) {
    plots.push_back({figure.column, plot_of(graph, epsilon_figure, figure)});
  }
  return plots;
}

}  // namespace keyportal::perf

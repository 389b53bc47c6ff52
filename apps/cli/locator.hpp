// The places that a user names, by id or, with --points, by position.
#pragma once

#include <functional>
#include <keyportal/oracle.hpp>
#include <keyportal/snap.hpp>
#include <optional>
#include <string>
#include <vector>

#include "apps/cli/skipped.hpp"

namespace keyportal::cli {

struct Naming {
  bool points = false;
  bool point_ids = false;
  bool skip_bad = false;
  SnapOptions snapping{};
  ReadOptions reading{};

  /// Which vertices a point may land on.
  Options radius_options();
  Option snap_option();
  Option points_option();
  Option point_ids_option(std::string help);
  Option id_column_option();
  /// All that a command takes which asks about lists.
  Options options();

  [[nodiscard]] bool on_streets() const { return snapping.to == SnapTo::street; }
  [[nodiscard]] bool wants_point_ids() const { return point_ids || !reading.id_column.empty(); }
};

/// The rows of a list.
struct Located {
  std::vector<Location> locations{};
  /// Their own, from a list of points; empty where it has none.
  std::vector<std::string> ids{};
  /// Of a list of ids, those that were skipped, as it has them.
  std::vector<std::string> unknown{};
  /// Of a list of points.
  std::vector<Position> points{};
  std::vector<Landing> landings{};

  /// Its own id, or else its number from 1.
  [[nodiscard]] std::string point_id(std::size_t row) const;
};

/// Says on standard error how far points were moved.
class Locator {
 public:
  Locator(Oracle oracle, Naming naming);

  /// Each is an id, or "x,y" or "x,y,z".
  Located of_arguments(const std::vector<std::string>& texts);
  /// A file with one id or point a line.
  Located of_file(const std::string& path);
  /// A file with two ids a line. A skipped one is `no_vertex`.
  void stream_pairs(const std::string& path, const std::function<void(const Pairs&)>& consume);
  /// A file with two points a line, which come in turn.
  Located of_point_pairs(const std::string& path);

  /// For each row, the id of its vertex or nearer end; for one that was skipped, what it had.
  [[nodiscard]] std::vector<std::string> vertex_names(const Located& rows) const;

  void keep_quiet() { quiet_ = true; }
  void report_skipped() const { skipped_.report(); }

 private:
  [[nodiscard]] ReadOptions reading(std::vector<std::string>* unknown);
  void land(const Position& position, Located& rows);
  Located land_all(const std::string& path, PointList list);
  [[nodiscard]] std::string readable_length(double length) const;

  Oracle oracle_;
  Naming naming_;
  std::optional<Snapper> snapper_;
  Skipped skipped_;
  bool quiet_ = false;
};

}  // namespace keyportal::cli

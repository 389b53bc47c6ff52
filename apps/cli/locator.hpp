// The vertices that a user names, by id or, with --points, by position.
#pragma once

#include <keyportal/snap.hpp>

#include "apps/cli/options.hpp"

namespace keyportal::cli {

struct Naming {
  bool points = false;
  SnapOptions snapping{};
  ReadOptions reading{};

  Options snap_options();
  /// Those, and --points.
  Options options();
};

struct SnappedPoint {
  Position position;
  Snap snap;
};

/// Says on standard error how far points were moved.
class Locator {
 public:
  Locator(Oracle oracle, const Naming& naming);

  /// An id, or "x,y" or "x,y,z".
  [[nodiscard]] Vertex vertex(const std::string& text) const;
  /// A file with one id or point a line.
  [[nodiscard]] std::vector<Vertex> vertices(const std::string& path) const;
  /// A file with two ids or two points a line.
  void stream_pairs(const std::string& path,
                    const std::function<void(const Pairs&)>& consume) const;

  /// These need --points, and say nothing.
  [[nodiscard]] SnappedPoint snap_text(const std::string& text) const;
  [[nodiscard]] std::vector<SnappedPoint> snap_file(const std::string& path,
                                                    const ReadOptions& reading) const;

 private:
  [[nodiscard]] std::vector<Vertex> snap_aloud(const std::string& path,
                                               const ReadOptions& reading) const;
  [[nodiscard]] std::string readable_length(double length) const;

  Oracle oracle_;
  ReadOptions reading_;
  std::optional<Snapper> snapper_;
};

}  // namespace keyportal::cli

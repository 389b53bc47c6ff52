// The adaptor that nanoflann asks for.
#include "core/src/questions/point_tree.hpp"

#include <nanoflann.hpp>

namespace keyportal {
namespace {

struct Cloud {
  std::vector<Point> points;

  [[nodiscard]] std::size_t kdtree_get_point_count() const { return points.size(); }
  [[nodiscard]] double kdtree_get_pt(std::size_t point, std::size_t axis) const {
    return points[point][axis];
  }
  template <typename Box>
  bool kdtree_get_bbox(Box& /*box*/) const {
    return false;
  }
};

/// Takes the results of a search, by the names that nanoflann calls.
struct Ball {
  double square_radius;
  std::vector<std::uint32_t> members{};

  [[nodiscard]] static bool full() { return true; }
  [[nodiscard]] double worstDist() const { return square_radius; }
  static void sort() {}

  bool addPoint(double /*square*/, std::uint32_t point) {
    members.push_back(point);
    return true;
  }
};

/// The same for the nearest point that counts.
struct NearestPoint {
  const std::function<bool(std::uint32_t)>& counts;
  double least_square = HUGE_VAL;
  std::optional<std::uint32_t> found{};

  [[nodiscard]] static bool full() { return true; }
  [[nodiscard]] double worstDist() const { return least_square; }
  static void sort() {}

  bool addPoint(double square, std::uint32_t point) {
    if (square < least_square && counts(point)) {
      least_square = square;
      found = point;
    }
    return true;
  }
};

}  // namespace

struct PointTree::Index {
  using Metric = nanoflann::L2_Simple_Adaptor<double, Cloud>;

  explicit Index(std::vector<Point> points) : cloud{std::move(points)}, tree(3, cloud) {}

  Cloud cloud;
  nanoflann::KDTreeSingleIndexAdaptor<Metric, Cloud, 3, std::uint32_t> tree;
};

PointTree::PointTree(std::vector<Point> points)
    : index_(std::make_unique<Index>(std::move(points))) {}

PointTree::~PointTree() = default;

std::vector<std::uint32_t> PointTree::within(const Point& point, double radius) const {
  Ball ball{radius * radius};
  index_->tree.findNeighbors(ball, point.data(), {});
  return std::move(ball.members);
}

std::optional<std::uint32_t> PointTree::nearest(
    const Point& point, const std::function<bool(std::uint32_t)>& counts) const {
  NearestPoint best{counts};
  index_->tree.findNeighbors(best, point.data(), {});
  for (std::uint32_t any = 0; !best.found && any < index_->cloud.points.size(); ++any) {
    if (counts(any)) best.found = any;
  }
  return best.found;
}

}  // namespace keyportal

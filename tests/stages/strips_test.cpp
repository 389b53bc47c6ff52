// The tiles of a product in the shapes that they have under AVX-512, on any processor.
#include <random>

#include "core/src/simd_targets.hpp"
#include "stages/support/kernels/strips-inl.hpp"
#include "tests/support/catch.hpp"

namespace keyportal::stages {
namespace {

/// A vector of 512 bits in plain memory, and its own tag. The operations have Highway's names.
template <class Lane>
struct Wide {
  std::array<Lane, 64 / sizeof(Lane)> lanes{};

  friend std::size_t Lanes(Wide tag) { return tag.lanes.size(); }
  friend Wide Set(Wide vector, Lane value) {
    vector.lanes.fill(value);
    return vector;
  }
  friend Wide LoadU(Wide vector, const Lane* from) {
    std::copy_n(from, Lanes(vector), vector.lanes.begin());
    return vector;
  }
  friend void StoreU(Wide vector, Wide /*tag*/, Lane* to) { std::ranges::copy(vector.lanes, to); }
  friend Wide operator+(Wide a, Wide b) {
    for (std::size_t i = 0; i < Lanes(a); ++i) a.lanes[i] += b.lanes[i];
    return a;
  }
  friend Wide Min(Wide a, Wide b) {
    for (std::size_t i = 0; i < Lanes(a); ++i) a.lanes[i] = std::min(a.lanes[i], b.lanes[i]);
    return a;
  }
};

template <class Lane>
std::vector<Lane> random_lanes(std::size_t count, std::mt19937& random) {
  std::vector<Lane> lanes(count);
  for (Lane& lane : lanes) lane = random() % 9 == 0 ? unreached<Lane> : random() % 5000;
  return lanes;
}

template <class Lane>
void multiply_plainly(const Product<Lane>& product) {
  for (std::size_t i = 0; i < product.rows; ++i) {
    for (std::size_t j = 0; j < product.columns; ++j) {
      Lane& least = product.out[i][j];
      if (product.overwrite) least = unreached<Lane>;
      for (std::size_t k = 0; k < product.inner; ++k) {
        const Scalars<Lane>& left = product.left;
        const Lane factor = left.data[i * left.row_step + k * left.column_step];
        least = std::min<Lane>(least, factor + product.right[k][j]);
      }
    }
  }
}

TEMPLATE_TEST_CASE("Tiles of 512-bit vectors give the plain product, and write nothing beside it",
                   "", float, double, Units) {
  using Lane = TestType;
  constexpr std::size_t side = 10;
  constexpr std::size_t stride = side * most_lanes<Lane>;
  std::mt19937 random(7);
  std::vector<Lane> left = random_lanes<Lane>(side * side, random);
  std::vector<Lane> right = random_lanes<Lane>(side * stride, random);
  std::vector<const Lane*> rows_of_right;
  for (std::size_t k = 0; k < side; ++k) rows_of_right.push_back(&right[k * stride]);

  const bool overwrite = GENERATE(false, true);
  const auto read = GENERATE(&Scalars<Lane>::of, &Scalars<Lane>::transposed);
  for (std::size_t rows = 1; rows < side; ++rows) {
    for (std::size_t columns = most_lanes<Lane>; columns < stride; columns += most_lanes<Lane>) {
      std::vector<Lane> expected = random_lanes<Lane>(side * stride, random);
      std::vector<Lane> found = expected;
      Product<Lane> product{.out = {expected.data(), stride},
                            .left = read({left.data(), side}),
                            .right = {right.data(), stride},
                            .rows = rows,
                            .inner = random() % side,
                            .columns = columns,
                            .overwrite = overwrite};
      multiply_plainly(product);
      product.out.data = found.data();
      HWY_NAMESPACE::multiply_in_strips<Wide<Lane>, 4>(product, rows_of_right.data());
      INFO(rows << " rows and " << columns << " columns");
      CHECK((found == expected));
    }
  }
}

}  // namespace
}  // namespace keyportal::stages

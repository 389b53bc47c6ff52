// The innermost loops of a (min, +) product, which hold a tile of the result in vector registers.
// Like Highway's own headers, this one is read once for each instruction set. Operations on vectors
// are found through the tag, so tests can bring vectors that the processor does not have.
#if defined(KEYPORTAL_STRIPS) == defined(HWY_TARGET_TOGGLE)
#ifdef KEYPORTAL_STRIPS
#undef KEYPORTAL_STRIPS
#else
#define KEYPORTAL_STRIPS
#endif

#include <hwy/highway.h>

#include "stages/support/kernels/min_plus.hpp"

HWY_BEFORE_NAMESPACE();
namespace keyportal::stages::HWY_NAMESPACE {

/// Keeps `height` rows of `width` vectors in registers, from `column` on while they fit.
/// Returns the first column that is left.
template <class Tag, std::size_t height, std::size_t width, class Lane>
HWY_INLINE std::size_t multiply_strip(const Product<Lane>& product, const Lane* const* right,
                                      std::size_t row, std::size_t column) {
  const Tag tag;
  const std::size_t lanes = Lanes(tag);
  const Scalars<Lane> left = product.left;
  const Rows<Lane> out = product.out.from(row);
  for (; column + width * lanes <= product.columns; column += width * lanes) {
    decltype(Set(tag, Lane())) least[height * width];
#pragma GCC unroll 16
    for (std::size_t i = 0; i < height * width; ++i) {
      least[i] = product.overwrite ? Set(tag, unreached<Lane>)
                                   : LoadU(tag, out[i / width] + column + i % width * lanes);
    }
    const Lane* factors = left.data + row * left.row_step;
    for (std::size_t k = 0; k < product.inner; ++k, factors += left.column_step) {
      const Lane* onward = right[k] + column;
#pragma GCC unroll 16
      for (std::size_t i = 0; i < height * width; ++i) {
        const auto factor = Set(tag, factors[i / width * left.row_step]);
        least[i] = Min(least[i], factor + LoadU(tag, onward + i % width * lanes));
      }
    }
#pragma GCC unroll 16
    for (std::size_t i = 0; i < height * width; ++i) {
      StoreU(least[i], tag, out[i / width] + column + i % width * lanes);
    }
  }
  return column;
}

template <class Tag, std::size_t height, std::size_t widest, class Lane>
HWY_NOINLINE void multiply_rows(const Product<Lane>& product, const Lane* const* right,
                                std::size_t row, std::size_t end) {
  for (; row < end; row += height) {
    std::size_t column = 0;
    if constexpr (widest == 4) column = multiply_strip<Tag, height, 4>(product, right, row, column);
    column = multiply_strip<Tag, height, 2>(product, right, row, column);
    multiply_strip<Tag, height, 1>(product, right, row, column);
  }
}

/// The whole product, in strips of up to four rows and up to `widest` vectors, which is 2 or 4.
/// Row k of the right operand is at right[k].
template <class Tag, std::size_t widest, class Lane>
HWY_INLINE void multiply_in_strips(const Product<Lane>& product, const Lane* const* right) {
  const std::size_t end = product.rows;
  const std::size_t row = end / 4 * 4;
  if (row > 0) multiply_rows<Tag, 4, widest>(product, right, 0, row);
  if (end - row == 3) multiply_rows<Tag, 3, widest>(product, right, row, end);
  if (end - row == 2) multiply_rows<Tag, 2, widest>(product, right, row, end);
  if (end - row == 1) multiply_rows<Tag, 1, widest>(product, right, row, end);
}

}  // namespace keyportal::stages::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif

// The lanes that one node separates from the source share their blocks, so a scale's answers for
// all of them are one (min, +) product. Each lane then walks over the scales just as its own query
// would, and takes the least of the very same answers.
#include "core/src/index/matrix/strip_scan.hpp"

#include <algorithm>
#include <bit>

namespace keyportal::index {

StripScan::StripScan(const RowContext& context, const CentreTable& table)
    : context_(context),
      scales_(context.source.scales),
      terms_(64 * std::size_t{context.first_word.back()}),
      first_scale_(scales_.size() > 1 ? scales_.size() : 0) {
  for (std::uint32_t likeliest = 0; likeliest < first_scale_.size(); ++likeliest) {
    for (std::size_t entry = 0; entry < 256; ++entry) {
      const ScaleRange likely = table.empty() ? ScaleRange() : table.bound_of(entry).scales;
      first_scale_[likeliest][entry] =
          std::min(std::max<std::uint32_t>(likeliest, likely.lowest), likely.highest());
    }
  }
}

void StripScan::run(DecodedRows& source, DecodedRows& strip, LaneSet lanes,
                    const std::uint8_t* entries, double* best) {
  source_ = &source;
  strip_ = &strip;
  const NodeKey home = source.home(0);
  const NodeKey above_all = common_ancestor(home, strip.ancestor());
  if (above_all != strip.ancestor()) return scan_node(above_all, lanes, entries, best);
  std::array<NodeKey, strip_lanes> keys;
  for (std::size_t lane = 0; lane < strip_lanes; ++lane)
    keys[lane] = common_ancestor(home, strip.home(lane));
  while (lanes != 0) {
    const NodeKey key = keys[std::countr_zero(lanes)];
    LaneSet alike = 0;
    for (std::size_t lane = 0; lane < strip_lanes; ++lane)
      alike |= LaneSet{keys[lane] == key} << lane;
    scan_node(key, lanes & alike, entries, best);
    lanes &= ~alike;
  }
}

void StripScan::scan_node(NodeKey key, LaneSet lanes, const std::uint8_t* entries, double* best) {
  if (std::exchange(key_, key) != key) context_.source.find_node(key, node_);
  known_ = 0;
  lanes_ = lanes;
  const LaneKernels& kernels = context_.kernels;
  if (scales_.size() == 1) return kernels.lower(best, answers(0), lanes);
  const ScaleLanes fresh = first_scales(lanes, entries);
  ScaleLanes down{};
  LaneSet up = 0;
  for (std::uint32_t scale = 0; scale < scales_.size(); ++scale) {
    const LaneSet here = fresh[scale] | up;
    if (here == 0) continue;
    kernels.lower(best, answers(scale), here);
    up = here & ~send_down(scale, fresh[scale], down);
    if (scale + 1 < scales_.size()) up &= kernels.above(answers_[scale], scales_[scale].hi);
  }
  for (std::uint32_t scale = scales_.size() - 1; scale-- > 0;) {
    if (down[scale] == 0) continue;
    kernels.lower(best, answers(scale), down[scale]);
    send_down(scale, down[scale], down);
  }
}

StripScan::ScaleLanes StripScan::first_scales(LaneSet lanes, const std::uint8_t* entries) const {
  const auto& first = first_scale_[node_.likeliest];
  std::array<std::uint64_t, 2> halves{};
  for (std::size_t lane = 0; lane < strip_lanes; ++lane)
    halves[lane / 8] |= std::uint64_t{first[entries[lane]]} << lane % 8 * 8;
  ScaleLanes result{};
  for (std::uint64_t scale = 0; scale < node_.highest; ++scale) {
    // Marks the bytes that equal the scale, and gathers the marks with a multiplication.
    constexpr std::uint64_t ones = 0x0101010101010101;
    const auto equal = [&](std::uint64_t bytes) {
      return static_cast<LaneSet>(
          (~((bytes ^ scale * ones) + 0x7f * ones) >> 7 & ones) * 0x0102040810204080 >> 56);
    };
    result[scale] = lanes & (equal(halves[0]) | equal(halves[1]) << 8);
    lanes ^= result[scale];
  }
  result[node_.highest] = lanes;
  return result;
}

/// Returns those of the lanes whose answers are too short for this scale.
LaneSet StripScan::send_down(std::uint32_t scale, LaneSet lanes, ScaleLanes& down) {
  if (scale == 0 || lanes == 0) return 0;
  const LaneSet falling =
      lanes & context_.kernels.below(answers_[scale], scales_[scale].certified_from);
  LaneSet left = falling;
  for (std::uint32_t lower = scale; left != 0;) {
    --lower;
    const LaneSet staying =
        lower == 0 ? left : left & context_.kernels.above(answers_[scale], scales_[lower - 1].hi);
    down[lower] |= staying;
    left ^= staying;
  }
  return falling;
}

const StripCells& StripScan::answers(std::uint32_t scale) {
  if ((known_ >> scale & 1) != 0) return answers_[scale];
  const std::size_t end = node_.end[scale];
  const std::size_t blocks = (end + block_entries - 1) / block_entries;
  const std::size_t first_word = context_.first_word[scale];
  BlockTerm* next = terms_.data();
  for (std::size_t word = 0; 64 * word < blocks; ++word) {
    std::uint64_t bits = ~std::uint64_t{0} >> (64 - std::min<std::size_t>(blocks - 64 * word, 64));
    if (node_.masks[scale] != nullptr) bits &= node_.masks[scale][word];
    bits &= source_->stored(first_word + word) & strip_->stored(first_word + word);
    for (; bits != 0; bits &= bits - 1) {
      const std::size_t block = 64 * word + std::countr_zero(bits);
      const std::size_t number = 64 * first_word + block;
      *next++ = {source_->block(scale, number), strip_->block(scale, number),
                 end - block * block_entries};
    }
  }
  context_.kernels.least_sums({terms_.data(), next}, lanes_, scales_[scale].code, answers_[scale]);
  known_ |= 1U << scale;
  return answers_[scale];
}

}  // namespace keyportal::index

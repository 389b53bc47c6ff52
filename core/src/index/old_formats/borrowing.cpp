// In some files of format version 2 the lowest scale has no column for a portal of the next one.
// Its answer is then the lesser of the two scales' answers.
#include "core/src/index/kinds.hpp"

namespace keyportal::index {
namespace {

double ask_scales(const Labels& labels, std::uint32_t u, std::uint32_t v, ScaleRange likely,
                  std::uint64_t* probes) {
  const auto answer = [&](std::uint32_t scale) {
    return scan_one_scale(labels, u, v, scale, probes);
  };
  ScaleCursor cursor{labels.first_scale(labels.node(labels.head(u), labels.head(v)), likely)};
  while (!cursor.take(labels.scales,
                      cursor.scale == 0 ? std::min(answer(0), answer(1)) : answer(cursor.scale))) {
  }
  return cursor.best;
}

}  // namespace

ScanKernels borrowing_kernels(const Labels& labels) {
  require(labels.scales.size() > 1 && labels.header.entry_bytes == 1 && labels.key_lines.empty(),
          "flags");
  return {[](const Labels& of, auto u, auto v, ScaleRange likely) {
            return ask_scales(of, u, v, likely, nullptr);
          },
          [](const Labels& of, auto u, auto v, ScaleRange likely, std::uint64_t& probes) {
            return ask_scales(of, u, v, likely, &probes);
          },
          [](const Labels& of, const Batch& batch) {
            for (const auto [i, likely] : batch.open)
              batch.out[i] =
                  ask_scales(of, batch.sources[i].index, batch.targets[i].index, likely, nullptr);
          },
          false};
}

}  // namespace keyportal::index

#include "stages/freeze/twigs_writer.hpp"

#include "stages/support/kernels/blocks.hpp"
#include "stages/support/loops.hpp"

namespace keyportal::stages {

index::TwigsHeader plan_twigs(const Twigs& twigs, const TwigDistances& distances,
                              const Scale& storage, bool with_exits, Placer& placer) {
  if (twigs.empty()) return {};
  const std::uint64_t entry_bytes = storage.encoder.entry_bytes;
  return {entry_bytes,
          storage.code,
          placer.place<index::JunctionRanks>(twigs.ranks.size()),
          placer.place<index::TwigVertex>(twigs.vertices.size()),
          placer.place<index::Exits>(with_exits ? twigs.exits.size() : 0),
          placer.place<std::byte>(entry_bytes * distances.entries.size())};
}

void write_twigs(const Twigs& twigs, const TwigDistances& distances, const Scale& storage,
                 const index::TwigsHeader& header, std::span<std::byte> section,
                 Executor& executor) {
  write_array(twigs.ranks, section, header.ranks);
  for_ranges(executor, twigs.vertices.size(), pass_grain, [&](std::size_t begin, std::size_t end) {
    std::copy_n(&twigs.vertices[begin], end - begin, &in(section, header.vertices)[begin]);
    if (header.exits.count > 0)
      std::copy_n(&twigs.exits[begin], end - begin, &in(section, header.exits)[begin]);
  });
  const auto encode = block_kernels<double>().encode;
  for_ranges(executor, distances.entries.size(), 2 * pass_grain, [&](auto begin, auto end) {
    encode(&distances.entries[begin], (end - begin) / block_entries, storage.encoder,
           &in(section, header.entries)[begin * header.entry_bytes]);
  });
}

}  // namespace keyportal::stages

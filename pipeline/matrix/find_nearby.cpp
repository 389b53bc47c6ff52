// Sources go to the threads in runs, which grow shorter where each finds much.
#include <algorithm>
#include <keyportal/nearby.hpp>

#include "pipeline/matrix/in_order.hpp"

namespace keyportal {

void find_nearby(const TargetSet& targets, std::span<const Location> sources,
                 const NearbyLimits& limits,
                 const std::function<void(std::size_t source, std::span<const Match>)>& consume,
                 const MatrixOptions& options) {
  constexpr std::size_t most_sources_a_run = 256;
  constexpr std::size_t matches_a_run = std::size_t{1} << 17;
  // A source takes from a few microseconds to as long as a search of the whole graph.
  constexpr std::size_t sources_a_thread = 8;
  matrix::OrderedWork work(options, sources.size() / sources_a_thread + 1);
  work.execute([&] {
    std::size_t run = 1;
    for (std::size_t first = 0; first < sources.size();) {
      const std::size_t end = std::min(first + 8 * run * work.threads(), sources.size());
      std::size_t most_matches = 1;
      work.run((end - first + run - 1) / run, [&](std::size_t item) {
        const std::size_t begin = first + item * run;
        return [&, begin,
                found =
                    targets.find_each(sources.subspan(begin, std::min(run, end - begin)), limits)] {
          for (std::size_t i = 0; i < found.size(); ++i) {
            consume(begin + i, found[i]);
            most_matches = std::max(most_matches, found[i].size());
          }
          if (options.progress) options.progress(1.0 * (begin + found.size()) / sources.size());
        };
      });
      first = end;
      const std::size_t fair_share = (sources.size() - first) / work.threads() + 1;
      run = std::clamp<std::size_t>(std::min({matches_a_run / most_matches, fair_share, 16 * run}),
                                    1, most_sources_a_run);
    }
  });
}

}  // namespace keyportal

#include "stages/freeze/freeze.hpp"

#include "stages/support/loops.hpp"

namespace keyportal::stages {

Oracle freeze(const Graph& graph, const Recipe& recipe, const Placer& placer,
              const std::function<void(std::span<std::byte> section)>& write, Executor& executor) {
  const Charge charge(executor.memory(), placer.size(), "the oracle",
                      recipe.method == Method::thorup
                          ? "a larger epsilon, or a higher memory limit"
                          : "a larger epsilon, the method thorup, or a higher memory limit");
  ImageWriter image(graph, recipe, placer.size());
  const std::span<std::byte> section = image.index();
  // Two threads that touch a huge page for the first time together both pay for clearing it.
  for_ranges(executor, section.size(), huge_page,
             [&](std::size_t begin, std::size_t /*end*/) { section[begin] = {}; });
  write(section);
  return std::move(image).finish();
}

}  // namespace keyportal::stages

#include "stages/freeze/freeze.hpp"

#include "stages/support/allocation.hpp"

namespace keyportal::stages {

Oracle freeze(const Graph& graph, const Recipe& recipe, const Placer& placer,
              const std::function<void(std::span<std::byte> section)>& write, Executor& executor) {
  const Charge charge(executor.memory(), placer.size(), "the oracle",
                      recipe.method == Method::thorup
                          ? "a larger epsilon, or a higher memory limit"
                          : "a larger epsilon, the method thorup, or a higher memory limit");
  ImageWriter image(graph, recipe, placer.size());
  const std::span<std::byte> section = image.index();
  touch_pages(section, executor);
  write(section);
  return std::move(image).finish();
}

}  // namespace keyportal::stages

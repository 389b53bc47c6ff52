#include "pipeline/matrix/in_order.hpp"

#include <tbb/parallel_pipeline.h>

#include <keyportal/errors.hpp>
#include <vector>

namespace keyportal::matrix {

OrderedWork::OrderedWork(const MatrixOptions& options, std::uint64_t useful_threads)
    : stop_(options.stop),
      workers_({.threads = useful_threads > 1 ? options.threads : 1}, useful_threads) {}

void OrderedWork::run(std::size_t count,
                      const std::function<Delivery(std::size_t item)>& make) const {
  if (threads() == 1) {
    for (std::size_t item = 0; item < count; ++item) {
      if (stop_.stop_requested()) throw Cancelled();
      if (const Delivery delivery = make(item)) delivery();
    }
    return;
  }
  constexpr std::size_t items_a_thread = 4;
  // The results live here, because TBB leaks what a failed pipeline was carrying.
  std::vector<Delivery> in_flight(items_a_thread * threads());
  std::size_t issued = 0;
  std::size_t delivered = 0;
  const auto issue = [&](tbb::flow_control& flow) {
    if (issued == count || stop_.stop_requested()) flow.stop();
    return issued++;
  };
  const auto work = [&](std::size_t item) {
    in_flight[item % in_flight.size()] = make(item);
    return item;
  };
  const auto deliver = [&](std::size_t item) {
    if (const Delivery delivery = std::exchange(in_flight[item % in_flight.size()], {})) delivery();
    ++delivered;
  };
  using tbb::filter_mode;
  tbb::parallel_pipeline(
      in_flight.size(),
      tbb::make_filter<void, std::size_t>(filter_mode::serial_in_order, issue) &
          tbb::make_filter<std::size_t, std::size_t>(filter_mode::parallel, work) &
          tbb::make_filter<std::size_t, void>(filter_mode::serial_in_order, deliver));
  if (delivered < count) throw Cancelled();
}

}  // namespace keyportal::matrix

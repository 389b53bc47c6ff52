// What the readers know of the names of columns and of coordinate systems, for graphs in memory.
#include "apps/python/native/bindings.hpp"
#include "core/src/read/table/address_columns.hpp"
#include "core/src/read/table/column_names.hpp"
#include "core/src/read/text/systems.hpp"

namespace keyportal::python {

void bind_names(nb::module_& module) {
  using read::Column;
  nb::enum_<Column>(module, "Column")
      .value("source", Column::source)
      .value("target", Column::target)
      .value("length", Column::length)
      .value("one_way", Column::one_way)
      .value("direction", Column::direction);
  module.def("best_fits", read::best_fits);
  module.def("fits_well", [](std::string_view name, Column column) {
    return read::fit_of(name, column) == read::Fit::strong;
  });
  module.def("is_row_label", read::is_row_label);
  module.def("tells_of_addresses", [](std::string_view name) {
    return read::address_column(name) != read::AddressColumn::none;
  });
  module.def("rules_out_address", [](std::string_view name, std::string_view value) {
    return read::rules_out_address(read::address_column(name), value);
  });
  module.def("is_web_mercator", [](std::string_view system) {
    return read::surface_of_system(system, false) == Surface::web_mercator;
  });
}

}  // namespace keyportal::python

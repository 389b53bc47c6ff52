// The module itself, and the library's errors as Python's ordinary ones.
#include <keyportal/errors.hpp>

#include "apps/python/native/bindings.hpp"

namespace keyportal::python {
namespace {

/// A message may quote a file that is not UTF-8.
void set_error(PyObject* type, std::string_view message) {
  const nb::object text = nb::steal(
      PyUnicode_DecodeUTF8(message.data(), static_cast<Py_ssize_t>(message.size()), "replace"));
  if (text.is_valid()) PyErr_SetObject(type, text.ptr());
}

void translate(const std::exception_ptr& thrown, void* /*payload*/) {
  try {
    std::rethrow_exception(thrown);
  } catch (const UnknownVertexError& error) {
    set_error(PyExc_KeyError, error.what());
  } catch (const MemoryLimitError& error) {
    set_error(PyExc_MemoryError, error.what());
  } catch (const ResourceError& error) {
    set_error(PyExc_OSError, error.what());
  } catch (const Error& error) {
    set_error(PyExc_ValueError, error.what());
  }
}

}  // namespace
}  // namespace keyportal::python

NB_MODULE(_native, module) {  // NOLINT(performance-unnecessary-value-param)
  using namespace keyportal::python;
  nb::register_exception_translator(translate);
  module.attr("version") = KEYPORTAL_VERSION;
  prepare_for_exit();
  bind_names(module);
  bind_graph(module);
  bind_rasters(module);
  bind_oracle(module);
  bind_changes(module);
  bind_questions(module);
  bind_places(module);
}

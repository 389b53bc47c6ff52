find_package(Python 3.10 REQUIRED COMPONENTS Interpreter Development.Module)
execute_process(COMMAND ${Python_EXECUTABLE} -m nanobind --cmake_dir OUTPUT_VARIABLE nanobind_ROOT
                OUTPUT_STRIP_TRAILING_WHITESPACE)
find_package(nanobind CONFIG REQUIRED)

keyportal_sources(sources native)
nanobind_add_module(_native NB_SUPPRESS_WARNINGS ${sources})
keyportal_compile_settings(_native)
keyportal_unit(_native native ${sources})
target_link_libraries(_native PRIVATE keyportal_pipeline)
target_compile_definitions(_native PRIVATE KEYPORTAL_VERSION="${PROJECT_VERSION}")

# Only a wheel, or the tests, install this component.
install(TARGETS _native LIBRARY DESTINATION keyportal COMPONENT python EXCLUDE_FROM_ALL)
install(DIRECTORY keyportal DESTINATION . COMPONENT python EXCLUDE_FROM_ALL
        PATTERN __pycache__ EXCLUDE)

find_package(nlohmann_json REQUIRED)
keyportal_add_tests(pipeline/runtime keyportal_pipeline TBB::tbb nlohmann_json::nlohmann_json)
# One test compares a short build's work with the wall clock, which a busy neighbour would stretch.
set_tests_properties(pipeline/runtime PROPERTIES RUN_SERIAL ON)

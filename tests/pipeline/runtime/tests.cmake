find_package(nlohmann_json REQUIRED)
keyportal_add_tests(pipeline/runtime keyportal_pipeline TBB::tbb nlohmann_json::nlohmann_json)

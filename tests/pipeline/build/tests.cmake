keyportal_add_tests(pipeline/build keyportal_pipeline hwy::hwy)
set_target_properties(test_pipeline_build PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)
# Among the longest, so CTest starts it first.
set_tests_properties(pipeline/build PROPERTIES COST 100)

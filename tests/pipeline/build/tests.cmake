keyportal_add_tests(pipeline/build keyportal_pipeline hwy::hwy)
set_target_properties(test_pipeline_build PROPERTIES UNITY_BUILD ON UNITY_BUILD_BATCH_SIZE 0)

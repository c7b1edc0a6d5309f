version: 1
pipelines:
  ratings:
    triggers:
      # A new wheel runs with no image rebuild. Upload the configuration first, since the wheel starts the run.
      upload: dist/ratings-*.whl
    job:
      kind: kedro
      package: ratings
      confSource: dist/conf-ratings.tar.gz
      params:
        input: s3://${bucket}/input/
        output: s3://${bucket}/output/${run.id}/
    target:
      kind: serverless
      release: emr-7.13.0
      # On AWS, build the Dockerfile, push it to ECR in the stack's Region, and name it here.
      # The local stack runs no image, and uses a Python with Kedro in its place.
      image: 123456789012.dkr.ecr.us-east-1.amazonaws.com/ratings:latest

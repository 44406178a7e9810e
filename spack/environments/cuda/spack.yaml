# Kolloid for an NVIDIA GPU, built from this checkout:
#   spack --env spack/environments/cuda install
# cuda_arch is 70 for a V100, 80 for an A100 and 90 for an H100.
spack:
  repos:
    kolloid: ../../spack_repo/kolloid
  specs:
    - kolloid@main ~openmp +cuda cuda_arch=80
  develop:
    kolloid:
      spec: kolloid@=main
      path: ../../..
  concretizer:
    unify: true
  view: true

# Kolloid for an NVIDIA GPU (cuda_arch: 70 for V100, 80 for A100, 90 for H100), built from this checkout:
#   spack --env spack/environments/cuda install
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

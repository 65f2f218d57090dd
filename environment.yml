# For conda and Binder. tests/test_project.py keeps this list in step with pyproject.toml.
name: multislot
channels:
  - conda-forge
dependencies:
  - python>=3.11
  - ipywidgets>=8.1
  - jupyterlab>=4.2
  - matplotlib>=3.9
  - networkx>=3.3
  - numpy>=2.0
  - pandas>=2.2
  - scipy>=1.15
  - pip
  - pip:
      - ortools>=9.15
      - -e .

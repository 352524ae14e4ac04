import type { FormatGroup } from './format-group.js';

export const LANGUAGES: FormatGroup = {
  open: `
    py pyi pyx pxd pyw pyc ipynb r rmd rmarkdown rnw rd qmd jl jmd m c h cc cpp cxx c++ hpp hh hxx inl ipp
    tpp tcc inc cu cuh ptx cl hip f for ftn fpp f77 f90 f95 f03 f08 java class kt kts scala groovy clj cljs
    edn go rs zig nim d js mjs cjs jsx ts tsx cts vue svelte astro coffee css scss sass less sh bash zsh csh
    tcsh ksh fish bat cmd ps1 psm1 awk pl pm perl t rb php lua tcl hs lhs ml mli fs fsx lisp el scm rkt erl
    ex elm dart cs vb vbs bas pas ada adb ads asm s ll swift ino pde sol glsl hlsl wgsl frag wasm wat do ado
    mata sthlp sas sps stan bug bugs jags gms mod gnuplot gnu sage gap g wl wls sce sci pro lean agda thy
    tla als j b pddl asp scd pd cwl wdl nf smk snakefile ga knwf ows sbatch slurm pbs sge job proto thrift
    graphql j2 jinja jinja2 tmpl tpl template mustache hbs ejs mmd puml plantuml uml ecore y l g4 ebnf patch
    diff`,
  proprietary: {
    m: 'mlx mlapp mltbx mexw64 mexa64 mexmaci64',
    ipynb: 'nb mw mws xmcd mcdx',
    '': 'slx vi lvproj exe dll msi',
  },
};

export const PROJECTS: FormatGroup = {
  open: `
    lock rproj rprofile renviron rhistory rout rbuildignore cmake mk mak make makefile ac m4 ninja meson
    bazel bzl gradle sbt pom cabal opam gemspec rake sln csproj vcxproj fsproj props targets pbxproj iml
    code-workspace ui qrc rc resx dockerfile containerfile dockerignore gitignore gitattributes gitmodules
    gitkeep editorconfig tf hcl service desktop launch srv example dist typed webmanifest license licence so
    a o lib dylib`,
  proprietary: {},
};

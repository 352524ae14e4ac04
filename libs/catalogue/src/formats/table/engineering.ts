import type { FormatGroup } from './format-group.js';

export const MODELS: FormatGroup = {
  open: `
    obj mtl stl ply off pcd pts xyzrgb splat gltf glb drc dae x3d x3db x3dv x3dz x3dbz x3dvz wrl vrml 3mf
    amf step stp stpz stpnc p21 iges igs brep jt ifc ifczip ifcxml idf gbxml dxf usd usda usdc usdz blend
    fcstd scad gcode bvh amc urdf xacro mjcf osim`,
  proprietary: {
    'step dxf': `
      dwg dwf dgn sldprt sldasm slddrw ipt iam idw catpart catproduct catdrawing f3d f3z 3dm x_t x_b sab
      3dxml`,
    'gltf obj': 'fbx 3ds max c4d skp ztl',
    ifc: 'rvt rfa pln nwd',
  },
};

export const SIMULATION: FormatGroup = {
  open: `
    vtk vtu vtp vti vtr vts vtm vtkhdf pvd pvtu pvtp pvti pvsm xdmf xmf silo msh mesh meshb geo node ele
    poly med unv exo ex2 e cgns foam su2 plt tec ugrid p3d case nas fem frd k mos fmu ssp mf4 dbc s1p s2p
    s3p s4p uff lp mps nl dimacs smt2 tsp`,
  proprietary: {
    'vtk h5': 'mph cae wbpj wbpz mechdb aedt hfss fsp op2',
  },
};

export const ELECTRONICS: FormatGroup = {
  open: `
    kicad_pcb kicad_sch kicad_pro kicad_prl kicad_mod kicad_sym kicad_wks brd gbr gbrjob ger gbl gbo gbp gbs
    gko gm1 gpb gpt gtl gto gtp gts drl xln fzz fzpz cir spice sp ckt asy gds gds2 gdsii oas lef def spef
    blif edif vcd v vh sv svh vhd vhdl xdc ucf pcf hex elf uf2`,
  proprietary: {
    'kicad_pcb kicad_sch': 'pcbdoc schdoc prjpcb pcblib schlib',
  },
};

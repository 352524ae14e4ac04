import type { FormatGroup } from './format-group.js';

export const CHEMISTRY: FormatGroup = {
  open: `
    mol mol2 sdf sd smi smiles smarts inchi rxn cascii ctx istr mcm bsd xtel vms cml cdxml mrv ket xyz
    extxyz mmod hin alc gjf com fch fchk chk cub cube molden wfn wfx mop gamin nw xsf upf psp8 poscar vasp
    cell castep magres jdx dx jcamp nmredata fid ucsf ft2 animl cti`,
  proprietary: {
    'cml mol': 'cdx c3xml skc',
    jdx: 'spc spa spg wdf jws mnova',
    csv: 'mpr',
  },
};

export const MOLECULAR_DYNAMICS: FormatGroup = {
  open: `
    gro g96 top itp rtp mdp ndx tpr edr xtc trr tng xvg dcd psf crd cor str namd coor vel xsc prmtop parm7
    inpcrd rst7 ncrst mdcrd frcmod prepi lmp lammps lammpstrj eam meam gsd h5md traj trj pqr pdbqt dlg
    offxml pml vmd cxc cxs`,
  proprietary: {
    'pdb sdf': 'mae maegz moe',
  },
};

export const CRYSTALLOGRAPHY: FormatGroup = {
  open: `
    cif mmcif bcif mcif pdb pdbx ent mmtf mtz hkl fcf sca cbf ccp4 mrc nxs nx nxspe xy xye gsas pcr xrdml
    vesta kin`,
  proprietary: {
    'xye cif': 'cmdf brml rasx sfrm',
  },
};

export const ASTRONOMY: FormatGroup = {
  open: `
    fits fit fts fz asdf vot votable xisf ser uvfits uvh5 pha arf rmf evt lc reg moc ipac tle bsp bpc tls
    tpc tsc lbl cat sed spec gwf fil psrfits tim`,
  proprietary: {},
};

export const PARTICLE_PHYSICS: FormatGroup = {
  open: `
    root hepmc hepmc2 hepmc3 lhe lhef lhco stdhep slha yoda slcio lcio gdml mac endf mcpl spe n42 eqdsk
    geqdsk qasm`,
  proprietary: {},
};

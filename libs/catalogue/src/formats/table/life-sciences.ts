import type { FormatGroup } from './format-group.js';

export const GENOMICS: FormatGroup = {
  open: `
    fasta fa fas fsa fna ffn faa frn mfa mpfa pep cds aa orf seq qual fastq fq fai gzi 2bit sra sff fast5
    pod5 slow5 blow5 sam bam bai csi cram crai pbi paf gaf gam gfa fastg vg agp chain delta maf axt psl vcf
    gvcf bcf tbi gvf bed bedpe bedgraph bdg bg narrowpeak broadpeak gappedpeak bigbed bb wig bigwig bw sizes
    genome interval_list gff gff2 gff3 gtf gb gbk gbff genbank gp gpff embl sw cel idat baf abi ma gcg sbol
    pileup mpileup cnv seg ped map fam bim pgen pvar psam bgen bgi gen sample haps hap legend tped tfam
    eigenvec eigenval grm assoc geno snp hmp hic cool mcool pairs gct gctx soft h5ad h5mu h5seurat loom biom
    qza qzv hmm cm m8 blast dmnd bt2 bt2l bwt amb pac sa mmi k2d kreport ct dbn bpseq meme jaspar pwm gpr`,
  proprietary: {
    'fastq fasta': 'ab1',
    gb: 'dna geneious clc sbd',
  },
};

export const PHYLOGENETICS: FormatGroup = {
  open: `
    nwk newick nhx nh tre tree trees treefile contree iqtree mldist ufboot besttree bipartitions raxml dnd
    nex nexus nexml phyloxml phy phylip aln afa clustal clw msf sto stk stockholm a2m a3m pir meg tnt mb
    jplace arp`,
  proprietary: {},
};

export const PROTEOMICS: FormatGroup = {
  open: `
    mzml mzmlb mzxml mzdata imzml ibd mzid mzidentml mztab mzq mgf msp ms1 ms2 pepxml protxml idxml
    featurexml consensusxml traml sptxt blib sky sdrf nmrml fcs lmd sbml sbgn sedml omex cellml biopax gpml
    kgml bngl cps`,
  proprietary: {
    mzml: 'wiff wiff2 yep tdf_bin lcd qgd pdresult',
  },
};

export const NEUROIMAGING: FormatGroup = {
  open: `
    dcm dicom ima nii gii hdr img nrrd nhdr mha mhd mnc mgh mgz mih bval bvec bvals bvecs trk tck trx annot
    label curv sulc thickness pial white inflated sphere surf lta xfm tfm brik head 1d fsf swc nmf hoc`,
  proprietary: {
    nii: 'vmr vtc',
  },
};

export const ELECTROPHYSIOLOGY: FormatGroup = {
  open: `
    edf bdf gdf vhdr vmrk eeg set fdt fif xdf nwb nix snirf nirs mef mefd hea atr ecg scp elc sfp elp loc
    locs ced kwik kwd continuous spikes events c3d trc mot tps nts`,
  proprietary: {
    nwb: 'abf smr smrx plx pl2 nev ns2 ns3 ns5 ns6 ncs mcd wcp axgd',
    edf: 'acq adicht mff',
  },
};

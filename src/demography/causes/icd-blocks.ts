// The blocks of the World Health Organization's ICD-10, under short names. Some of the smallest are joined.
import type { CauseGroup } from "./lists.js";

const BLOCKS = `
A00-A09 Intestinal infections
A15-A19 Tuberculosis
A20-A28 Bacterial zoonoses
A30-A49 Other bacterial diseases
A50-A64 Sexually transmitted infections
A65-A69 Other spirochaetal diseases
A70-A74 Other chlamydial diseases
A75-A79 Rickettsioses
A80-A89 Viral infections of the central nervous system
A90-A99 Arthropod-borne and haemorrhagic viral fevers
B00-B09 Viral infections of the skin and mucosa
B15-B19 Viral hepatitis
B20-B24 HIV disease
B25-B34 Other viral diseases
B35-B49 Mycoses
B50-B64 Protozoal diseases
B65-B83 Helminthiases
B85-B89 Infestations
B90-B94 Late effects of infections
B95-B99 Other infectious diseases and agents
C00-C14 Cancers of the lip, mouth and pharynx
C15-C26 Cancers of the digestive organs
C30-C39 Cancers of the respiratory and intrathoracic organs
C40-C41 Cancers of bone and cartilage
C43-C44 Melanoma and other skin cancers
C45-C49 Cancers of mesothelial and soft tissue
C50 Breast cancer
C51-C58 Cancers of the female genital organs
C60-C63 Cancers of the male genital organs
C64-C68 Cancers of the urinary tract
C69-C72 Cancers of the eye, brain and central nervous system
C73-C75 Cancers of the thyroid and other endocrine glands
C76-C80 Cancers of ill-defined or secondary sites
C81-C96 Lymphomas, leukaemias and myeloma
C97 Cancers of several primary sites
D00-D09 In situ neoplasms
D10-D36 Benign neoplasms
D37-D48 Neoplasms of uncertain behaviour
D50-D53 Nutritional anaemias
D55-D59 Haemolytic anaemias
D60-D64 Aplastic and other anaemias
D65-D69 Coagulation defects and bleeding conditions
D70-D77 Other diseases of the blood
D80-D89 Immune disorders
E00-E07 Thyroid disorders
E10-E14 Diabetes mellitus
E15-E16 Other disorders of glucose regulation
E20-E35 Disorders of other endocrine glands
E40-E46 Malnutrition
E50-E64 Other nutritional deficiencies
E65-E68 Obesity and overnutrition
E70-E90 Metabolic disorders
F00-F09 Dementia and other organic mental disorders
F10-F19 Disorders from alcohol and drug use
F20-F29 Schizophrenia and delusional disorders
F30-F39 Mood disorders
F40-F48 Neurotic and stress-related disorders
F50-F59 Eating and other behavioural syndromes
F60-F69 Personality disorders
F70-F79 Intellectual disability
F80-F89 Developmental disorders
F90-F98 Behavioural disorders of childhood
F99 Unspecified mental disorder
G00-G09 Inflammation of the central nervous system
G10-G14 Systemic atrophies of the central nervous system
G20-G26 Parkinson's disease and other movement disorders
G30-G32 Alzheimer's and other degenerative diseases
G35-G37 Demyelinating diseases
G40-G47 Epilepsy and other episodic disorders
G50-G59 Nerve, root and plexus disorders
G60-G64 Polyneuropathies
G70-G73 Diseases of muscle and the myoneural junction
G80-G83 Cerebral palsy and other paralyses
G90-G99 Other disorders of the nervous system
H00-H06 Disorders of the eyelid, tear ducts and orbit
H10-H13 Disorders of the conjunctiva
H15-H22 Disorders of the sclera, cornea and iris
H25-H28 Disorders of the lens
H30-H36 Disorders of the choroid and retina
H40-H42 Glaucoma
H43-H45 Disorders of the vitreous body and globe
H46-H48 Disorders of the optic nerve
H49-H52 Disorders of eye movement and refraction
H53-H54 Visual disturbances and blindness
H55-H59 Other disorders of the eye
H60-H62 Diseases of the external ear
H65-H75 Diseases of the middle ear and mastoid
H80-H83 Diseases of the inner ear
H90-H95 Other disorders of the ear
I00-I02 Acute rheumatic fever
I05-I09 Chronic rheumatic heart diseases
I10-I15 Hypertensive diseases
I20-I25 Ischaemic heart diseases
I26-I28 Pulmonary heart disease and embolism
I30-I52 Other heart diseases
I60-I69 Cerebrovascular diseases
I70-I79 Diseases of the arteries
I80-I89 Diseases of the veins and lymph vessels
I95-I99 Other circulatory disorders
J00-J06 Acute upper respiratory infections
J09-J18 Influenza and pneumonia
J20-J22 Other acute lower respiratory infections
J30-J39 Other diseases of the upper airways
J40-J47 Chronic lower respiratory diseases
J60-J70 Lung diseases from external agents
J80-J84 Other interstitial lung diseases
J85-J86 Abscesses of the lung and pleura
J90-J94 Other diseases of the pleura
J95-J99 Other respiratory diseases
K00-K14 Diseases of the mouth and jaws
K20-K31 Diseases of the oesophagus, stomach and duodenum
K35-K38 Diseases of the appendix
K40-K46 Hernia
K50-K52 Noninfective enteritis and colitis
K55-K64 Other diseases of the intestines
K65-K67 Diseases of the peritoneum
K70-K77 Diseases of the liver
K80-K87 Diseases of the gallbladder, bile ducts and pancreas
K90-K93 Other digestive diseases
L00-L08 Infections of the skin
L10-L14 Bullous disorders
L20-L30 Dermatitis and eczema
L40-L45 Papulosquamous disorders
L50-L54 Urticaria and erythema
L55-L59 Skin disorders from radiation
L60-L75 Disorders of the hair, nails and glands
L80-L99 Ulcers and other skin disorders
M00-M25 Diseases of the joints
M30-M36 Systemic connective tissue disorders
M40-M54 Diseases of the spine
M60-M79 Soft tissue disorders
M80-M94 Diseases of bone and cartilage
M95-M99 Other musculoskeletal disorders
N00-N08 Glomerular diseases
N10-N16 Tubulo-interstitial kidney diseases
N17-N19 Renal failure
N20-N23 Urinary stones
N25-N29 Other disorders of the kidney and ureter
N30-N39 Other urinary diseases
N40-N51 Diseases of the male genital organs
N60-N64 Disorders of the breast
N70-N77 Inflammation of the female pelvic organs
N80-N98 Other disorders of the female genital tract
N99 Other genitourinary disorders
O00-O08 Pregnancy with abortive outcome
O10-O16 Hypertensive disorders of pregnancy
O20-O29 Other maternal disorders of pregnancy
O30-O48 Problems of the fetus, placenta and membranes
O60-O75 Complications of labour and delivery
O80-O84 Delivery
O85-O92 Complications of the puerperium
O94-O99 Other obstetric conditions
P00-P04 Maternal factors and complications of birth
P05-P08 Prematurity and poor fetal growth
P10-P15 Birth trauma
P20-P29 Perinatal respiratory and cardiovascular disorders
P35-P39 Perinatal infections
P50-P61 Perinatal bleeding and blood disorders
P70-P74 Perinatal endocrine and metabolic disorders
P75-P78 Perinatal digestive disorders
P80-P83 Perinatal disorders of skin and temperature
P90-P96 Other perinatal disorders
Q00-Q07 Malformations of the nervous system
Q10-Q18 Malformations of the eye, ear, face and neck
Q20-Q28 Malformations of the circulatory system
Q30-Q34 Malformations of the respiratory system
Q35-Q37 Cleft lip and palate
Q38-Q45 Other malformations of the digestive system
Q50-Q56 Malformations of the genital organs
Q60-Q64 Malformations of the urinary system
Q65-Q79 Musculoskeletal malformations
Q80-Q89 Other malformations
Q90-Q99 Chromosomal abnormalities
R00-R09 Circulatory and respiratory symptoms
R10-R19 Digestive symptoms
R20-R23 Symptoms of the skin
R25-R29 Nervous and musculoskeletal symptoms
R30-R39 Urinary symptoms
R40-R46 Symptoms of cognition and behaviour
R47-R49 Symptoms of speech and voice
R50-R69 Senility and other general symptoms
R70-R94 Abnormal findings
R95-R99 Sudden, ill-defined and unknown causes
S00-S09 Injuries to the head
S10-S19 Injuries to the neck
S20-S29 Injuries to the chest
S30-S39 Injuries to the abdomen, lower back and pelvis
S40-S69 Injuries to the arm and hand
S70-S99 Injuries to the hip, leg and foot
T00-T14 Injuries to several or unspecified parts
T15-T19 Foreign bodies
T20-T35 Burns and frostbite
T36-T65 Poisoning and toxic effects
T66-T98 Other effects and complications
U00-U49 New diseases, such as COVID-19
U82-U85 Resistance to drugs
V01-V99 Transport accidents
W00-W19 Falls
W20-W64 Mechanical forces
W65-W74 Drowning
W75-W84 Other threats to breathing
W85-W99 Electricity, radiation and extreme conditions
X00-X19 Fire, smoke and heat
X20-X29 Venomous animals and plants
X30-X39 Forces of nature
X40-X49 Accidental poisoning
X50-X59 Other and unspecified accidents
X60-X84 Intentional self-harm
X85-Y09 Assault
Y10-Y34 Events of undetermined intent
Y35-Y36 Legal intervention and war
Y40-Y84 Complications of medical care
Y85-Y89 Late effects of external causes
Y90-Y98 Supplementary factors`;

export const ICD_BLOCKS: readonly CauseGroup[] = BLOCKS.trim()
  .split("\n")
  .map((line) => {
    const [code, ...name] = line.split(" ");
    return { code, name: name.join(" "), members: [code] };
  });

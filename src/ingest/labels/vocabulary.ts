// English and Turkish in full, and the commonest terms of other European and East Asian offices.
import { vocabulary } from "./words.js";

export const sexNamed = vocabulary({
  FEMALE: `female, females, f, w, k, women, woman, girls, kadın, kadınlar, kız, weiblich, frauen, femme, femmes, féminin,
    mujer, mujeres, femmine, mulheres, feminino, vrouwen, kvinnor, kvinner, kvinder, naiset, kobiety,
    femenino, donne, ženy, nő, nők, feminin, ženske, naised, sievietes, moterys, konur, женщины, женский, жінки, жени, 여자, 여성,
    女, 女性`,
  MALE: `male, males, m, e, men, man, boys, erkek, erkekler, männlich, männer, homme, hommes, masculin, hombre, hombres,
    varones, maschi, homens, masculino, mannen, menn, mænd, miehet, mężczyźni,
    uomini, muži, férfi, férfiak, moški, muškarci, mehed, vīrieši, vyrai, karlar, мужчины, мужской, чоловіки, мъже, 남자, 남성, 男,
    男性`,
  TOTAL: `both, b, t, both sexes, all sexes, both genders, both sexes combined, persons, all persons, people, btsx,
    total gender, men and women, women and men, males and females, total sex, both sexes total,
    total male and female, her iki cinsiyet, ambos sexos, båda könen, begge kjønn, beide geschlechter, männer und frauen,
    unisex, les deux sexes, deux sexes, ambos os sexos, totaal mannen en vrouwen, mannen en vrouwen, оба пола, 男女計, 남녀전체`,
});

/** Labels that any dimension may have. */
export const wholeNamed = vocabulary({
  TOTAL: `total, totals, tot, all, sum, subtotal, overall, grand total, toplam, genel toplam, tümü, hepsi, insgesamt, gesamt, zusammen,
    ensemble, totale, totaal, totalt, i alt, yhteensä, ogółem, razem, celkem, spolu, összesen, skupaj, ukupno, kokku, pavisam, alls,
    samtliga, todos, todas, всего, итого, усього, общо, 전체, 계, 합계, 総数, 合計, 計, 合计, 总计, 總計`,
  UNKNOWN: `unknown, unk, not stated, ns, unspecified, not specified, not known, not reported, undetermined, bilinmeyen,
    bilinmiyor, unbekannt, inconnu, no consta, desconocido, onbekend, okänd, unstated, not available, ohne angabe, non déclaré,
    non précisé, indéterminé, no especificado, no especificada, sin especificar, desconocida, se ignora, ignorado, ignorada,
    não declarado, desconhecido, non indicato, non indicata, ignoto, sconosciuto, uoplyst, ukjent, uoppgitt, uppgift saknas, tuntematon,
    nieznany, nieustalony, nezjištěno, neznámý, ismeretlen, неизвестно, не указан, 미상, 不詳, 不详`,
});

export const measureNamed = vocabulary({
  DEATHS: `deaths, death, dead, died, deceased, ölüm, ölümler, ölen, ölenler, gestorbene, sterbefälle, todesfälle, décès,
    defunciones, muertes, decessi, morti, óbitos, overledenen, döda, kuolleet, zgony, fallecidos, fallecimientos, mortes, décédés, døde, dødsfald,
    sterfte, zemřelí, halálozások, decese, umrli, умершие, умерших, померлі, 사망자, 사망자수, 死亡数, 死亡者数, 死亡人数`,
  EXPOSURE: `exposure, exposures, expo, exposure to risk, exposed to risk, population at risk, person years, personyears, pyears,
    pyrs, py, person years at risk, risk time, central exposure, exposure years, etr,
    kişi yıl, kişi yılı, maruziyet`,
  POPULATION: `population, populations, pop, inhabitants, residents, nüfus, nüfusu, bevölkerung, einwohner, población,
    popolazione, população, bevolking, folkmängd, befolkning, folketal, väestö, ludność, bevölkerungsstand,
    bevoelkerungsstand, bevoelkerung, medelfolkmängd, folkemengde, väkiluku, habitantes, obyvatelstvo, népesség, население, населения,
    населення, 인구, 인구수, 人口, 人口数`,
  RATE: `mx, nmx, rate, rates, death rate, death rates, mortality rate, mortality rates, crude rate, central death rate, asdr,
    asmr, hız, ölüm hızı, ölüm oranı, sterberate, taux de mortalité, tasa de mortalidad, tasas de mortalidad, sterbeziffer,
    taxa de mortalidade, tasso di mortalità`,
  BIRTHS: "births, live births, doğum, doğumlar, canlı doğum, lebendgeborene, naissances, nacimientos",
  VALUE: `value, values, val, obs value, observation value, count, counts, number, n, figure, değer, sayı, sayısı, adet, wert,
    anzahl, valeur, nombre de, nombre d, valor, antal, indhold, cuenta, cantidad, total count, wartość, hodnota, valore, значение, 값, 値`,
});

/** Words in a heading that add nothing to its meaning. */
export const fillerNamed = vocabulary({
  FILLER: `of, no, num, the, at, on, in, by, as, registered, resident, estimate, estimates, estimated, size, observed,
    age specific, yaşa özel, kişi, person, de facto, de jure, provisional, preliminary, revised, final, osoba, personas, personer`,
});

/** What a column of labels is of. */
export const dimensionNamed = vocabulary({
  SEX: `sex, sexes, gender, cinsiyet, cinsiyeti, ölenin cinsiyeti, geschlecht, sexe, sexo, sesso, geslacht, kön, kjønn,
    sukupuoli, płeć, køn, pohlaví, nem, spol, sugu, kyn, пол, стать, 성별, 性別, 性别, 男女, 男女別`,
  YEAR: `year, yr, calendar year, year of death, death year, registration year, year of registration, reference year, period,
    periods, time, time period, ref date, reference period, yıl, yılı, yıllar, sene, dönem, ölüm yılı, jahr, année, año, anno,
    periodo, jaar, perioden, år, tid, vuosi, rok, zeit, év, leto, godina, aasta, ano, год, годы, рік, 연도, 시점, 年, 年次, 年份,
    year quarter, year month`,
  YEAR_PART: `quarter, quarters, qtr, month, months, month of death, month of occurrence, month of registration, çeyrek, ay, quartal,
    quartale, monat, monate, trimestre, mois, mes, mese, kvartal, månad, måned, kwartaal, maand, kuukausi, miesiąc, месяц`,
  DATE: "date, reference date, census date, tarih, stichtag",
  AGE: `age, ages, age group, age groups, agegrp, age grp start, age class, age band, age range, age interval, age at death, age at time of death,
    age in years, age years, age last birthday, single age, single year of age, age from, age start, age lower, start age,
    single year ages, five year age groups, ten year age groups, yaş, yaşı, yaşlar, yaş grubu, yaş grupları, yaş aralığı, tek yaş,
    ölenin yaşı, ölenin yaş grubu, alter, altersgruppe, altersgruppen, altersjahre, groupe d'âges, edad, grupo de edad, età,
    âge révolu, edad simple, idade, leeftijd, ålder, ikä, wiek, grupo etário, grupos etários, faixa etária,
    faixa etária detalhada, grupedad, grupos de edad, grupo de edades, classe di età, classe d'âge, vollendetes alter, exact age,
    věk, vek, korév, korcsoport, starost, vanus, aldur, возраст, вік, възраст, 연령, 연령별, 각세별, 나이, 年齢, 年齢階級, 年龄, 年齡`,
  AGE_END: "age to, age end, age upper, end age",
  WIDTH: "width, age width, span, age grp span, interval width, genişlik",
  CAUSE: `cause, causes, cause of death, causes of death, death cause, underlying cause, underlying cause of death, cause group,
    icd, icd10, neden, nedeni, ölüm nedeni, ölüm sebebi, todesursache, cause de décès, causa, causa de muerte, dödsorsak,
    todesursachen, causes de décès, causas de muerte, causa de defunción, causa di morte, causa de morte, doodsoorzaak, doodsoorzaken,
    dødsårsag, dødsårsak, kuolemansyy, underlying cause of death icd10, przyczyna zgonu, przyczyny zgonów, příčina smrti, причина смерти,
    사망원인, 사망원인별, 死因`,
  NAME: `name, country or area,
    area, country, countries, region, regions, province, provinces, state, county, district, city, municipality,
    prefecture, territory, location, place, geography, entity, geopolitical entity, reference area, pop name, ad, adı, isim, il,
    iller, ilçe, bölge, ülke, şehir, land, bundesland, pays, département, país, provincia, provincias, regio, kommun, kommune,
    län, fylke, område, alue, canton, kanton, gemeinde, kreis, commune, territorio, regione, comune, comunidad autónoma,
    comunidades y ciudades autónomas, municipio, gemeente, provincie, województwo, governorate, local authority, geographic area,
    state of residence, place of residence, region of residence, residence state, residence county,
    region subregion country or area, bundesländer, kreise, kreise und kreisfreie städte, gemeinden, regierungsbezirke, municipios,
    municipalities, counties, districts, states, provres, regio's, nazwa, kraj, okres, megye, регион, область, 지역, 시도, 행정구역, 都道府県,
    地区`,
  CODE: "code, geo, ref area, iso, iso2, iso3, loc id, nuts, nuts2, nuts3, cntr, kod, plaka, geo time, geo time period",
  PARENT: "parent, parent code, üst bölge",
  LEVEL: "level, düzey",
  MEASURE:
    "measure, indicator, variable, statistic, quantity, series, contents, characteristics, type, element, elements, concepts, information, funciones, tabellinnehåll, indic de, gösterge, ölçüm",
});

export type Dimension = NonNullable<ReturnType<typeof dimensionNamed>>;

/** Columns that are known to say nothing that is stored. */
export const asideNamed = vocabulary({
  LIFE_TABLE: "qx, nqx, px, npx, lx, nlx, dx, ndx, ax, nax, tx, ex, sx, life expectancy",
  UNIT: `unit, units, unit of measure, unit measure, unit measure unit of measure, uom, metric, scalar factor, unit mult,
 unit multiplier, unit mult unit multiplier, birim, einheit, jednostka miary`,
  REMARK: `note, notes, comment, comments, remarks, flag, flags, obs flag, quality flag, status, obs status, conf status, source,
    source id, open interval, vintage, last update, kaynak, not, açıklama, atrybut`,
});

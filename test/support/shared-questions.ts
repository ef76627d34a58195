/** What an analyst might ask of each shared data set, as `lacuna run` would take it: `role=A,B` and `option:value`. */

const WINE = ['outcome=alcohol predictors=density,ph,residual_sugar,sulphates,chlorides,volatile_acidity'];

const QUESTIONS_BY_TABLE = {
  'nhanes2.csv': ['outcome=chl predictors=age,bmi', 'outcome=hyp predictors=bmi,chl', 'features=age,bmi,hyp,chl'],
  'airquality.csv': [
    'outcome=Ozone predictors=Solar.R,Wind,Temp',
    'outcome=Ozone predictors=Wind,Temp',
    'outcome=Temp predictors=Ozone,Wind',
    'features=Ozone,Solar.R,Wind,Temp',
  ],
  'lung.csv': [
    'time=time event=status predictors=age,sex,ph.karno,meal.cal,wt.loss',
    'time=time event=status predictors=age,sex,meal.cal',
    'outcome=status predictors=age,sex,ph.karno,meal.cal,wt.loss',
    'outcome=wt.loss predictors=age,sex',
    'outcome=age predictors=meal.cal,sex,time',
    'features=age,ph.karno,pat.karno,meal.cal,wt.loss',
  ],
  'pima_tr2.csv': [
    'outcome=type predictors=npreg,glu,bp,skin,bmi,ped,age',
    'outcome=type predictors=glu,skin,age',
    'outcome=glu predictors=skin,ped,age',
    'outcome=skin predictors=glu,age,type',
    'outcome=npreg predictors=age,bp',
    'outcome=glu treatment=type predictors=age,bp,skin',
    'features=npreg,glu,bp,skin,bmi,ped,age',
  ],
  'pbc.csv': [
    'time=time event=status predictors=age,sex,bili,albumin,copper,protime eventLevel:2',
    'outcome=status predictors=age,bili,albumin,copper,protime,platelet event:2',
    'outcome=albumin predictors=age,sex,bili,chol',
    'outcome=chol predictors=age,sex,bili',
    'features=age,bili,chol,albumin,copper,ast,platelet,protime',
  ],
  'pbcseq.csv': [
    'outcome=albumin predictors=age,day,trt,chol patient=id',
    'outcome=chol predictors=age,day,bili',
    'outcome=ascites predictors=age,bili,albumin,chol',
    'features=bili,chol,albumin,alk.phos,ast,platelet patient=id visit=day',
  ],
  'actg175.csv': [
    'outcome=cd496 predictors=treat,cd40,age,wtkg,race,gender,str2 auxiliary=cd420,cd80,cd820',
    'outcome=cens predictors=treat,cd40,cd496',
    'outcome=cd820 predictors=treat,cd80,cd496',
    'time=days event=cens predictors=treat,cd40,cd496',
    'outcome=cens treatment=treat predictors=age,cd40,cd496',
    'features=cd40,cd420,cd496,cd80,cd820',
  ],
  'support2.csv': [
    'outcome=hospdead predictors=age,sex,dzclass,meanbp,alb,bili,crea,pafi',
    'time=d.time event=death predictors=age,sex,dzclass,meanbp,alb,bili,crea,pafi',
    'outcome=hospdead predictors=age,sex,dzclass,alb',
    'outcome=slos predictors=age,sex,alb',
    'outcome=alb predictors=age,sex,dzclass',
    'outcome=hospdead treatment=diabetes predictors=age,alb,bili',
    'features=age,meanbp,hrt,alb,bili,crea,pafi,ph',
  ],
  'uci/banknote.csv': ['outcome=class predictors=variance,skewness,curtosis,entropy'],
  'uci/breast_cancer_wisconsin.csv': ['outcome=diagnosis predictors=radius_mean,texture_mean,area_mean,symmetry_mean'],
  'uci/concrete.csv': ['outcome=strength predictors=cement,slag,fly_ash,water,superplasticizer,age_days'],
  'uci/wine_red.csv': WINE,
  'uci/wine_white.csv': WINE,
  'uci/yeast.csv': ['outcome=site predictors=mcg,gvh,alm,mit,vac,nuc event:CYT'],
};

function parse(text) {
  const pairs = (mark) => text.split(' ').flatMap((word) => (word.includes(mark) ? [word.split(mark)] : []));
  const roles = Object.fromEntries(pairs('=').map(([role, names]) => [role, names.split(',')]));
  return { text, roles, options: Object.fromEntries(pairs(':')) };
}

/** A table with no line of features gets the predictors of its first line as such. */
export const SHARED_QUESTIONS = Object.entries(QUESTIONS_BY_TABLE).map(([file, lines]) => {
  const asked = lines.map(parse);
  const features = asked.some(({ roles }) => roles.features) ? [] : [parse(`features=${asked[0].roles.predictors}`)];
  return { file, asked: [...asked, ...features] };
});

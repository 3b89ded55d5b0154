*TBL-NAME* *=* 'THE UFD COMMAND'
*PERIOD* *=* :

*KEYWORD* UFD *RTN* CREATE *DL-EX-LIST* '['
    *PARM* *NAME* *END*
    *PARM* *NAME* *END*
    *PARM* 'UIC [' *K* *P*
        *KEY* [ *VALUE* *END*
    *PARM* 'RIGHTS' *K*
        *KEY* PRO *VALUE* *END*
    *PARM* *NUM* *K* *INITIAL* '32'
        *KEY* ALLOC *VALUE* *END*

*SUB-ENTRY* UIC *DL-EX-LIST* '[,'
    *PARM* *NUM* *K*
        *KEY* [ *VALUE* *END*
    *PARM* *NUM* *K* *P*
        *KEY* , *VALUE* ']' *END*

*SUB-ENTRY* RIGHTS *DL-EX-LIST* '['
    *PARM* *STRING* *K*
        *KEY* [ *VALUE* ']' *END*

*END-TABLE*
